package radio.trellis.config.internal.plan;

/** Decides whether a section that no running plugin reads is skipped with a warning, or is an error. */
@FunctionalInterface
public interface Tolerance {
    Tolerance NONE = (pid, misspelt) -> false;

    /** {@code misspelt} says that the kind or the driver is much like one that is known. */
    boolean allows(String pid, boolean misspelt);
}

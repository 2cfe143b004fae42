package radio.trellis.plugins.internal.store;

import org.osgi.framework.Version;

/**
 * What the sysop has chosen for one plugin.
 *
 * @param previous what a rollback brings back
 * @param shippedThen the version that came with Trellis when {@code current} was chosen
 */
public record Choice(Source current, Source previous, boolean stopped, Version shippedThen) {
    static Choice untouched(boolean isShipped) {
        return new Choice(isShipped ? Source.SHIPPED : Source.NONE, Source.NONE, false, Version.emptyVersion);
    }

    public Choice movedTo(Source next, Version shipped) {
        if (next.equals(current)) {
            return this;
        }
        Source before = current.equals(Source.NONE) ? previous : current;
        return new Choice(
                next, before.equals(next) ? Source.NONE : before, stopped && !next.equals(Source.NONE), shipped);
    }

    public Choice withStopped(boolean nowStopped) {
        return new Choice(current, previous, nowStopped, shippedThen);
    }

    /**
     * An override gives way once an upgrade of Trellis brings a newer version. One that was older than the shipped
     * version from the start was chosen for that, and stays until the shipped version moves on.
     */
    Choice given(Version shipped) {
        boolean overtaken =
                current.isStored() && shipped.compareTo(current.version()) > 0 && shipped.compareTo(shippedThen) > 0;
        return overtaken ? movedTo(Source.SHIPPED, shipped) : this;
    }
}

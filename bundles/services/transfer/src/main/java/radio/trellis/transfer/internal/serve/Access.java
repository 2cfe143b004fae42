package radio.trellis.transfer.internal.serve;

/** What other stations may do here. Sizes are in bytes. */
public record Access(Callers read, Callers write, Callers delete, Callers mail, long maxFileSize, long maxAreaSize) {
    public static final Access NONE = new Access(Callers.of(), Callers.of(), Callers.of(), Callers.of(), 0, 0);
}

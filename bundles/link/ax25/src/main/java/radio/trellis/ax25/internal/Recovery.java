package radio.trellis.ax25.internal;

/** How a receiver asks for lost frames, from the least able to the most. */
enum Recovery {
    REJ,
    SREJ,
    MULTI_SREJ;

    @Override
    public String toString() {
        return this == MULTI_SREJ ? "multi-SREJ" : name();
    }
}

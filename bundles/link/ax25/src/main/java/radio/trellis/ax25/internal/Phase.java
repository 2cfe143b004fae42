package radio.trellis.ax25.internal;

/** Where a link is in its life. */
enum Phase {
    CALLING,
    NEGOTIATING,
    CONNECTED,
    RELEASING,
    ENDED
}

package radio.trellis.b2f.internal.turns;

import radio.trellis.api.common.Bytes;

/** The way to the peer. */
public interface Outlet {
    void send(Bytes bytes);

    /** Sends what it can, and returns whether some is left. Until that has gone, no honest reply to it can come. */
    boolean isBacklogged();

    default void line(String text) {
        send(Bytes.latin1(text + "\r"));
    }
}

package radio.trellis.b2f.internal.turns;

import radio.trellis.api.text.AirText;

/** The peer, or a node on the way, has given up. There is nobody left to tell. */
public final class PeerException extends Exception {
    private static final long serialVersionUID = 1L;

    public PeerException(String line) {
        super("the far end said: " + AirText.display(line), null, false, false);
    }
}

package radio.trellis.drats.internal.link;

import radio.trellis.api.common.Bytes;
import radio.trellis.drats.internal.wire.Ddt2Frame;

/** One way in and out for frames. */
public abstract class Link {
    private final String name;
    private final boolean bridged;
    private final boolean radio;

    Link(String name, boolean bridged, boolean radio) {
        this.name = name;
        this.bridged = bridged;
        this.radio = radio;
    }

    public final String name() {
        return name;
    }

    /** Whether the ratflector passes frames between this link and its others. */
    public final boolean isBridged() {
        return bridged;
    }

    /** Whether it ends in a transmitter. */
    public final boolean isRadio() {
        return radio;
    }

    /** What it is and how it is doing, for people. */
    public abstract String describe();

    abstract boolean isUp();

    /** Sends a frame, of which {@code classic} is the classic form. Returns false if it was dropped. */
    abstract boolean send(Ddt2Frame frame, Bytes classic, Reach reach);

    abstract Pace pace(Reach reach);
}

package radio.trellis.drats.internal.link;

import radio.trellis.drats.internal.wire.Ddt2Frame;

/** One way in and out for frames. */
public interface Link {
    String name();

    /** Whether the ratflector passes frames between this link and its others. */
    boolean isBridged();

    /** Whether it ends in a transmitter. */
    boolean isRadio();

    boolean isUp();

    /** What it is and how it is doing, for people. */
    String describe();

    /** Returns false if the frame was dropped. */
    boolean send(Ddt2Frame frame, Reach reach);

    Pace pace(Reach reach);
}

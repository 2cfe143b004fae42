package radio.trellis.netrom.internal.transport;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.netrom.internal.wire.Datagram;

/** The world around a circuit. */
interface Effects {
    /** Sends a packet, and says whether there is a route. */
    boolean transmit(Datagram datagram);

    int fragmentSize();

    /** The far node has not answered, so many times running. */
    void unanswered(int times);

    /** The far node has sent a packet again, so the answer to it did not get there. */
    void repeated();

    void connected();

    void deliver(Bytes data);

    /** Whether the application has stopped taking data. */
    boolean isBusy();

    void ended(CloseReason reason);
}

package radio.trellis.kiss.internal;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.DriverLink;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortDriver;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;

/** One channel of a TNC, as the driver of a port. */
final class TncPort implements PortDriver {
    private final KissSettings settings;
    private final Tnc tnc;
    private final DriverLink link;
    private Bytes parametersSent = Bytes.EMPTY;

    TncPort(Scope scope, KissSettings settings, Tnc tnc) {
        this.settings = settings;
        this.tnc = tnc;
        this.link = scope.ports().attach(settings.port(), this);
    }

    @Override
    public void transmit(Bytes frame, int ticket) {
        tnc.transmit(
                settings.ackMode()
                        ? Bytes.of(Kiss.commandByte(settings.channel(), Kiss.ACK_MODE), ticket >> 8, ticket)
                                .concat(frame)
                        : Kiss.data(settings.channel(), frame));
    }

    @Override
    public boolean confirmsTransmission() {
        return settings.ackMode();
    }

    @Override
    public int bufferSize() {
        return settings.buffer() == 0 ? Integer.MAX_VALUE : settings.buffer();
    }

    @Override
    public void configured(Port port) {
        if (tnc.isInKiss() && !parameters().equals(parametersSent)) {
            sendParameters();
        }
    }

    KissSettings settings() {
        return settings;
    }

    DriverLink link() {
        return link;
    }

    /** Takes a packet from the TNC. False if it is of a kind that means nothing to a host. */
    boolean accept(Bytes packet) {
        int command = Kiss.commandOf(packet);
        if (command == Kiss.DATA) {
            link.received(packet.slice(1));
            return true;
        }
        if (command == Kiss.ACK_MODE && packet.length() >= Kiss.ACK_HEADER) {
            link.leftAir((packet.at(1) << 8) | packet.at(2));
            return true;
        }
        return false;
    }

    void sendParameters() {
        parametersSent = parameters();
        tnc.write(parametersSent);
    }

    void save(State parameters) {
        parameters.put(key(), parametersSent);
    }

    void restore(State parameters) {
        parametersSent = parameters.has(key()) ? parameters.getBytes(key()) : Bytes.EMPTY;
    }

    private String key() {
        return Integer.toString(settings.channel());
    }

    private Bytes parameters() {
        return link.port()
                .map(port -> settings.access().commands(settings.channel(), port.channel()))
                .orElse(Bytes.EMPTY);
    }
}

package radio.trellis.core.internal.port;

import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortListener;
import radio.trellis.core.internal.service.Mailbox;

/** What a port tells its listeners. */
final class PortEvent {
    private PortEvent() {}

    record Received(Packet packet) implements Mailbox.Event<PortListener> {
        @Override
        public void tell(PortListener listener) {
            listener.received(packet);
        }

        @Override
        public int length() {
            return packet.bytes().length();
        }
    }

    record Transmitted(Packet packet) implements Mailbox.Event<PortListener> {
        @Override
        public void tell(PortListener listener) {
            listener.transmitted(packet);
        }

        @Override
        public int length() {
            return packet.bytes().length();
        }
    }

    record Changed(Port port) implements Mailbox.Event<PortListener> {
        @Override
        public void tell(PortListener listener) {
            listener.changed(port);
        }
    }
}

package radio.trellis.soak.traffic;

import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.Collectors;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.soak.script.Line;
import radio.trellis.soak.script.Script;
import radio.trellis.suite.harness.AgwpeFrame;

/** A call that a program makes through a node's AGWPE server. */
record Agwpe(Address server, int port, String from, String to, List<String> via) {
    private static final int HEADER = 36;
    private static final int KIND = 4;
    private static final int LENGTH = 28;
    private static final int MAX_DATA = 256;
    private static final String CONNECTED = "<connected>";

    Agwpe(Address server, int port, String from, String to, String... via) {
        this(server, port, from, to, List.of(via));
    }

    Line call(Script script) {
        Connection socket = script.scope().switchboard().dial(server, message -> {});
        script.hold(socket::close);
        Line line = new Line(script, text -> {
            for (int at = 0; at < text.length(); at += MAX_DATA) {
                socket.send(frame('D', text.substring(at, Math.min(text.length(), at + MAX_DATA))));
            }
        });
        socket.handleWith(new Reader(line));
        socket.send(frame('X', ""));
        String path =
                via.stream().map(call -> call + "\0".repeat(10 - call.length())).collect(Collectors.joining());
        socket.send(via.isEmpty() ? frame('C', "") : frame('v', (char) via.size() + path));
        return line.expect(CONNECTED);
    }

    private Message frame(char kind, String data) {
        return Message.stream(new AgwpeFrame(port, kind, Pid.TEXT, from, to, Bytes.latin1(data)).encode());
    }

    private static final class Reader implements ConnectionHandler {
        private final Line line;
        private Bytes unread = Bytes.EMPTY;

        Reader(Line line) {
            this.line = line;
        }

        @Override
        public void received(Message message) {
            unread = unread.concat(message.bytes());
            while (unread.length() >= HEADER) {
                int end = HEADER
                        + unread.toBuffer().order(ByteOrder.LITTLE_ENDIAN).getInt(LENGTH);
                if (unread.length() < end) {
                    return;
                }
                String data = unread.slice(HEADER, end).toLatin1();
                switch (unread.at(KIND)) {
                    case 'C' -> line.arrived(CONNECTED);
                    case 'D' -> line.arrived(data);
                    case 'd' -> line.ended(data.trim());
                    default -> {}
                }
                unread = unread.slice(end);
            }
        }

        @Override
        public void closed(CloseReason reason) {
            line.ended(reason.toString());
        }
    }
}

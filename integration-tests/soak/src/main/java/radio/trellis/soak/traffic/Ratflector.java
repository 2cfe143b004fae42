package radio.trellis.soak.traffic;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.soak.script.Line;
import radio.trellis.soak.script.Script;
import radio.trellis.soak.script.Traffic;

/** Two D-RATS stations stay logged in to the ratflector, and each sends the other a block. */
final class Ratflector implements Traffic {
    private static final List<String> CALLS = List.of("Q4ONE", "Q4TWO");
    private static final String START = "[SOB]";
    private static final String END = "[EOB]";
    private static final String ESCAPED =
            Bytes.hex("00 11 13 1A 24 3D 5B 84 C0 DB E7 FD FE FF").toLatin1();
    private static final int SHIFT = 64;
    private static final int CHECKSUM_AT = 5;
    private static final int SOURCE_AT = 9;
    private static final byte UNCOMPRESSED = 0x22;
    private static final byte SESSION = 7;
    private static final byte DATA = 4;

    private final Address server;
    private final List<Line> stations = new ArrayList<>();
    private short sequence;

    Ratflector(Address server) {
        this.server = server;
    }

    @Override
    public void open(Script script) {
        stations.clear();
        CALLS.forEach(call -> stations.add(script.dial(server)
                .expect("101 ")
                .send("USER " + call + "\r\n")
                .expect("102 ")
                .send("PASS secret\r\n")
                .expect("200 ")));
    }

    @Override
    public void round(Script script) {
        for (int from = 0; from < 2; from++) {
            String frame = frame(CALLS.get(from), CALLS.get(1 - from), script.noise(100, 1500));
            stations.get(from).send(START + escape(frame) + END);
            receive(script, stations.get(1 - from), frame);
        }
    }

    /** The node's own station is on the ratflector too, and its frames are passed over. */
    private static void receive(Script script, Line station, String sent) {
        station.expect(START).expect(END, wire -> {
            String frame = unescape(wire.substring(0, wire.length() - END.length()));
            if (frame.startsWith("N0NOD", SOURCE_AT)) {
                receive(script, station, sent);
            } else {
                script.same("a frame", sent, frame);
            }
        });
    }

    private String frame(String from, String to, String body) {
        Bytes rest = Bytes.latin1(from + "~~~" + to + "~~~" + body);
        ByteBuffer frame = ByteBuffer.allocate(SOURCE_AT + rest.length())
                .put(UNCOMPRESSED)
                .putShort(++sequence)
                .put(SESSION)
                .put(DATA)
                .putShort((short) 0)
                .putShort((short) body.length())
                .put(rest.toBuffer());
        frame.putShort(CHECKSUM_AT, xmodemCrc(frame.array()));
        return Bytes.copyOf(frame.array()).toLatin1();
    }

    private static short xmodemCrc(byte[] bytes) {
        int crc = 0;
        for (byte next : bytes) {
            for (int bit = 7; bit >= 0; bit--) {
                crc = (crc << 1) ^ ((((crc >> 15) ^ (next >> bit)) & 1) * 0x1021);
            }
        }
        return (short) crc;
    }

    private static String escape(String frame) {
        StringBuilder wire = new StringBuilder();
        for (int i = 0; i < frame.length(); i++) {
            char next = frame.charAt(i);
            wire.append(ESCAPED.indexOf(next) < 0 ? "" + next : "=" + (char) ((next + SHIFT) & 0xFF));
        }
        return wire.toString();
    }

    private static String unescape(String wire) {
        StringBuilder frame = new StringBuilder();
        boolean shifted = false;
        for (int i = 0; i < wire.length(); i++) {
            char next = wire.charAt(i);
            if (shifted || next != '=') {
                frame.append(shifted ? (char) ((next - SHIFT) & 0xFF) : next);
            }
            shifted = !shifted && next == '=';
        }
        return frame.toString();
    }
}

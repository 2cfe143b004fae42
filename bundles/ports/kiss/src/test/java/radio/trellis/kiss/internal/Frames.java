package radio.trellis.kiss.internal;

import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;

/** Frames for the tests, and their form on the wire. */
final class Frames {
    private Frames() {}

    static Bytes ui(String text) {
        return Frame.ui(Callsign.parse("CQ"), Callsign.parse("Q2USR"), List.of(), Pid.TEXT, Bytes.latin1(text))
                .encode();
    }

    static Bytes wire(int command, Bytes content) {
        return Kiss.encode(Bytes.of(command).concat(content));
    }

    static List<Bytes> packets(Bytes stream) {
        List<Bytes> packets = new ArrayList<>();
        new KissDecoder(packets::add, cause -> {
                    throw new AssertionError(cause);
                })
                .accept(stream);
        return packets;
    }
}

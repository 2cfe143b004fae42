package radio.trellis.monitor.internal;

import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;

/** Frames between two stations, from the hexadecimal of their bodies. */
final class Frames {
    static final Callsign NODE = Callsign.parse("N0NOD-7");
    static final Callsign USER = Callsign.parse("Q2USR");

    private Frames() {}

    static Frame command(String body) {
        return Frame.command(NODE, USER, List.of(), Bytes.hex(body));
    }

    static Frame response(String body) {
        return Frame.response(USER, NODE, List.of(), Bytes.hex(body));
    }

    static Frame ui(String text) {
        return Frame.ui(NODE, USER, List.of(new Hop(Callsign.parse("Q3DIG"), true)), Pid.TEXT, Bytes.latin1(text));
    }
}

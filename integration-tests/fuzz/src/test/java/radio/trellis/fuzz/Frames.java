package radio.trellis.fuzz;

import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.FrameDecoder;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.aprs.internal.packet.AprsDecoder;
import radio.trellis.ax25.internal.Ax25Decoder;
import radio.trellis.cosi.internal.monitor.OsiDecoder;
import radio.trellis.drats.internal.wire.DratsDecoder;
import radio.trellis.netrom.internal.NetromDecoder;
import radio.trellis.rose.internal.RoseDecoder;

/** Frames from the station N0FAR, and the monitor's decoders. */
final class Frames {
    static final Callsign NODE = Callsign.parse("N0NOD");
    static final Callsign FAR = Callsign.parse("N0FAR");

    private static final List<FrameDecoder> DECODERS = List.of(
            new Ax25Decoder(),
            new AprsDecoder(),
            new NetromDecoder(),
            new RoseDecoder(),
            new DratsDecoder(),
            new OsiDecoder());

    private Frames() {}

    static Frame command(Bytes body) {
        return Frame.command(NODE, FAR, List.of(), body.isEmpty() ? Bytes.of(0) : body);
    }

    static Frame response(Bytes body) {
        return Frame.response(NODE, FAR, List.of(), body.isEmpty() ? Bytes.of(0) : body);
    }

    static Frame ui(String destination, int pid, Bytes information) {
        return Frame.ui(Callsign.parse(destination), FAR, List.of(), pid, information);
    }

    /** Shows a frame to every decoder, at both moduli, and returns how many lines they made of it. */
    static int monitor(Frame frame) {
        return monitor(frame, false) + monitor(frame, true);
    }

    private static int monitor(Frame frame, boolean extended) {
        int lines = 0;
        for (FrameDecoder decoder : DECODERS) {
            try {
                Control control = Control.decode(frame.body(), extended);
                Bytes rest = frame.body().slice(control.length(extended));
                boolean hasPid = control.type().hasPid() && !rest.isEmpty();
                lines += decoder.describe(new MonitoredFrame(
                                frame, control, hasPid ? rest.at(0) : -1, hasPid ? rest.slice(1) : rest))
                        .size();
            } catch (MalformedException refusal) {
                assertNotNull(refusal.getMessage());
            }
        }
        return lines;
    }
}

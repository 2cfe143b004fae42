package radio.trellis.rose.internal;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.monitor.FrameDecoder;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.api.text.AirText;
import radio.trellis.rose.internal.wire.CallRequest;
import radio.trellis.rose.internal.wire.Diagnostic;
import radio.trellis.rose.internal.wire.Fragment;
import radio.trellis.rose.internal.wire.Violation;
import radio.trellis.rose.internal.wire.X25Packet;

/** Explains ROSE's packets to the monitor. */
@Component
public final class RoseDecoder implements FrameDecoder {
    private static final int BELL = 7;

    @Override
    public List<String> describe(MonitoredFrame frame) throws MalformedException {
        if (frame.pid() != Pid.ROSE) {
            return List.of();
        }
        try {
            return describe(X25Packet.decode(frame.information()));
        } catch (Violation e) {
            throw new MalformedException(String.valueOf(e.getMessage()));
        }
    }

    private static List<String> describe(X25Packet packet) throws Violation {
        String heading = "ROSE #" + packet.channel() + " " + packet.type().words();
        return switch (packet.type()) {
            case DATA -> data(heading, packet);
            case RR, RNR, REJ -> List.of(heading + " r" + packet.receiveNumber());
            case CALL_REQUEST -> List.of(heading + " " + CallRequest.decode(packet.body()));
            case CLEAR_REQUEST -> List.of(heading + " " + packet.cause().clearing());
            case RESET_REQUEST -> List.of(heading + " " + packet.cause().resetting());
            case DIAGNOSTIC ->
                List.of(heading + ": " + Diagnostic.explain(packet.cause().code()));
            default -> List.of(heading);
        };
    }

    private static List<String> data(String heading, X25Packet packet) {
        Fragment data = packet.fragment();
        String line = heading + " s" + packet.sendNumber() + " r" + packet.receiveNumber()
                + (data.qualified() ? " Q" : "") + (data.more() ? " M" : "") + " len="
                + data.bytes().length();
        // Text has none of these. OSI does, and another decoder explains it.
        boolean binary = data.bytes().toLatin1().chars().anyMatch(each -> each < BELL);
        return data.qualified() || data.bytes().isEmpty() || binary
                ? List.of(line)
                : List.of(line, AirText.display(data.bytes()));
    }
}

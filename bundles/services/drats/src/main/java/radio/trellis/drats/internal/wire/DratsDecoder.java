package radio.trellis.drats.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.monitor.FrameDecoder;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.api.text.AirText;

/** Explains D-RATS frames to the monitor. */
@Component
public final class DratsDecoder implements FrameDecoder {
    @Override
    public List<String> describe(MonitoredFrame monitored) throws MalformedException {
        Frame ui = monitored.frame();
        if (!ui.isUi() || monitored.pid() != Pid.TEXT) {
            return List.of();
        }
        Bytes information = ui.uiInformation();
        if (Compact.isCompact(ui)) {
            return List.of(
                    Compact.isPiece(information)
                            ? "D-RATS compact piece " + (information.at(2) + 1) + " of " + information.at(3)
                            : "D-RATS compact " + describe(Compact.decode(ui, information)));
        }
        List<String> problems = new ArrayList<>();
        List<Ddt2Frame> frames = new Deframer(problems::add).read(information);
        if (!problems.isEmpty()) {
            throw new MalformedException(problems.get(0));
        }
        return frames.stream().map(frame -> "D-RATS " + describe(frame)).toList();
    }

    private static String describe(Ddt2Frame frame) {
        if (frame.isSentence()) {
            return "position";
        }
        String content = switch (frame.session()) {
            case Ddt2Frame.CONTROL -> control(frame);
            case Ddt2Frame.CHAT -> chat(frame);
            // Arguments may hold a password.
            case Ddt2Frame.RPC ->
                frame.type() == Types.REQUEST
                        ? "request " + frame.sequence() + " " + frame.text().split("\\p{Cntrl}", 2)[0]
                        : "reply " + frame.sequence();
            default -> "session " + frame.session() + " " + stream(frame);
        };
        return frame.source() + ">" + frame.destination() + " " + content;
    }

    private static String control(Ddt2Frame frame) {
        String label =
                AirText.display(frame.body().slice(Math.min(1, frame.body().length())));
        return switch (frame.type()) {
            case Types.END -> "end of session " + frame.text();
            case Types.OPENED -> "session opened";
            case Types.NEW_FILE -> "new file " + label;
            case Types.NEW_FORM -> "new form " + label;
            default -> frame.isWarmUp() ? "warm-up" : "control type " + frame.type();
        };
    }

    private static String chat(Ddt2Frame frame) {
        return switch (frame.type()) {
            case Types.TEXT -> "chat: " + frame.text();
            case Types.PING -> "ping";
            case Types.PING_ANSWER -> "ping answer: " + frame.text();
            case Types.ECHO, Types.ECHO_ANSWER -> "echo of " + frame.body().length() + " bytes";
            case Types.STATUS -> "status: " + frame.text();
            default -> "chat type " + frame.type();
        };
    }

    private static String stream(Ddt2Frame frame) {
        String blocks = IntStream.range(0, frame.body().length())
                .mapToObj(index -> " " + frame.body().at(index))
                .collect(Collectors.joining());
        return switch (frame.type()) {
            case Types.DATA -> "block " + frame.sequence() + ", " + frame.body().length() + " bytes";
            case Types.ASK_ACK -> "asks about" + blocks;
            case Types.ACK -> "acknowledges" + blocks;
            default -> "type " + frame.type();
        };
    }
}

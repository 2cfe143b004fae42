package radio.trellis.agwpe.internal.server;

import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.service.State;

/**
 * The original's monitor lines, which programs take apart: {@code 1:Fm N0SRC To APRS <UI pid=F0 Len=7 >[12:11:19]}
 * after a space, then a CR and the payload byte for byte.
 */
final class MonitorText {
    private static final int MAX_LINKS = 1000;
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

    /** Nothing in an I frame says that it is modulo 128, so the links that were seen to be are remembered. */
    private final Set<String> extended = new LinkedHashSet<>();

    void observe(Frame frame) {
        FrameType type = FrameType.of(frame.body().at(0));
        boolean plainSupervisory = type.isSupervisory() && type != FrameType.SREJ;
        if (type == FrameType.SABME || (plainSupervisory && frame.body().length() == 2)) {
            extended.add(pair(frame));
            if (extended.size() > MAX_LINKS) {
                extended.remove(extended.iterator().next());
            }
        } else if (type == FrameType.SABM || plainSupervisory) {
            extended.remove(pair(frame));
        }
    }

    AgwFrame describe(int port, Frame frame, boolean ours, LocalTime time) {
        Bytes body = frame.body();
        boolean isExtended = body.length() > 1 && extended.contains(pair(frame));
        Control control;
        try {
            control = Control.decode(body, isExtended);
        } catch (MalformedException e) {
            throw new IllegalStateException("two bytes hold any control field", e);
        }
        Bytes rest = body.slice(control.length(isExtended));
        boolean hasPayload = control.type().hasPid() && !rest.isEmpty();
        String content =
                hasPayload ? String.format(Locale.ROOT, "pid=%02X Len=%d ", rest.at(0), rest.length() - 1) : "";
        Bytes line = Bytes.latin1(" " + (port + 1) + ":Fm " + frame.source() + " To " + frame.destination() + via(frame)
                + " <" + control(control) + content + ">[" + TIME.format(time) + "]\r");
        Bytes data = hasPayload ? line.concat(rest.slice(1)).concat(Bytes.of('\r', 0)) : line.concat(Bytes.of(0));
        char kind = ours ? 'T' : control.type() == FrameType.UI ? 'U' : control.type() == FrameType.I ? 'I' : 'S';
        return new AgwFrame(
                port, kind, 0, frame.source().toString(), frame.destination().toString(), data);
    }

    State save() {
        return State.part().put("extended", extended, pair -> State.part().put("pair", pair));
    }

    void restore(State state) {
        state.getList("extended").forEach(saved -> extended.add(saved.getString("pair")));
    }

    private static String pair(Frame frame) {
        return frame.source().compareTo(frame.destination()) < 0
                ? frame.source() + " " + frame.destination()
                : frame.destination() + " " + frame.source();
    }

    private static String via(Frame frame) {
        String header = frame.header();
        return frame.path().isEmpty() ? "" : " Via " + header.substring(header.indexOf(',') + 1);
    }

    private static String control(Control control) {
        FrameType type = control.type();
        if (type == FrameType.I) {
            return "I " + (control.pollFinal() ? "P " : "") + "R" + control.received() + " S" + control.sent() + " ";
        }
        if (type.isSupervisory()) {
            return type + (control.pollFinal() ? " P/F" : "") + " R" + control.received() + " ";
        }
        if (type == FrameType.UI) {
            return "UI ";
        }
        boolean isResponse = type == FrameType.UA || type == FrameType.DM || type == FrameType.FRMR;
        return type + (!control.pollFinal() ? "" : isResponse ? " F" : " P");
    }
}

package radio.trellis.agwpe.internal.server;

import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.monitor.MonitoredFrame;

/**
 * The original's monitor lines, which programs take apart: {@code 1:Fm N0SRC To APRS <UI pid=F0 Len=7 >[12:11:19]}
 * after a space, then a CR and the payload byte for byte.
 */
final class MonitorText {
    private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT);

    private MonitorText() {}

    static AgwFrame describe(int port, MonitoredFrame parts, boolean ours, LocalTime time) {
        Frame frame = parts.frame();
        FrameType type = parts.control().type();
        boolean hasPayload = parts.pid() >= 0;
        String content = hasPayload
                ? String.format(
                        Locale.ROOT,
                        "pid=%02X Len=%d ",
                        parts.pid(),
                        parts.information().length())
                : "";
        Bytes line = Bytes.latin1(" " + (port + 1) + ":Fm " + frame.source() + " To " + frame.destination() + via(frame)
                + " <" + control(parts.control()) + content + ">[" + TIME.format(time) + "]\r");
        Bytes data = hasPayload ? line.concat(parts.information()).concat(Bytes.of('\r', 0)) : line.concat(Bytes.of(0));
        char kind = ours ? 'T' : type == FrameType.UI ? 'U' : type == FrameType.I ? 'I' : 'S';
        return new AgwFrame(
                port, kind, 0, frame.source().toString(), frame.destination().toString(), data);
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

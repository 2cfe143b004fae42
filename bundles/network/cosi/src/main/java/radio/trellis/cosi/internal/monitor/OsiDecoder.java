package radio.trellis.cosi.internal.monitor;

import java.util.ArrayList;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.monitor.FrameDecoder;
import radio.trellis.api.monitor.MonitoredFrame;
import radio.trellis.cosi.internal.session.SpduText;
import radio.trellis.cosi.internal.transport.Tpdu;

/**
 * Explains the OSI layers to the monitor, in a ROSE data packet or behind an RFC 1006 header in text. Nothing marks a
 * frame as OSI, or as the first of a TPDU, so it speaks only of those that begin exactly as one does.
 */
// The monitor gets the highest ranking first, and these lines belong below those of ROSE.
@Component(property = "service.ranking:Integer=-1")
public final class OsiDecoder implements FrameDecoder {
    private static final int X25_HEADER = 3;
    private static final int TPKT_HEADER = 4;

    @Override
    public List<String> describe(MonitoredFrame frame) {
        Bytes data = frame.information();
        if (frame.pid() == Pid.ROSE && data.length() > X25_HEADER) {
            boolean unqualifiedData = (data.at(0) & 0xB0) == 0x10 && (data.at(2) & 1) == 0;
            return unqualifiedData ? transport(data.slice(X25_HEADER)) : List.of();
        }
        if (frame.pid() == Pid.TEXT && data.length() > TPKT_HEADER && data.startsWith(Bytes.of(3, 0))) {
            return stream(data);
        }
        return List.of();
    }

    private static List<String> stream(Bytes data) {
        List<String> lines = new ArrayList<>();
        int at = 0;
        while (at + TPKT_HEADER < data.length() && data.at(at) == 3 && data.at(at + 1) == 0) {
            int end = at + Math.max(TPKT_HEADER, (data.at(at + 2) << 8) | data.at(at + 3));
            lines.addAll(transport(data.slice(at + TPKT_HEADER, Math.min(end, data.length()))));
            at = end;
        }
        return lines;
    }

    private static List<String> transport(Bytes bytes) {
        Tpdu tpdu;
        try {
            tpdu = Tpdu.decode(bytes);
        } catch (MalformedException notOsi) {
            return List.of();
        }
        if (!isPlain(tpdu, bytes)) {
            return List.of();
        }
        List<String> lines = new ArrayList<>(List.of("OSI transport " + tpdu.name() + details(tpdu)));
        if (tpdu.code() == Tpdu.DT) {
            SpduText.describe(tpdu.data(), lines::add).ifPresent(data -> PpduText.describe(data, lines::add));
        }
        return lines;
    }

    /** Text, and the middle of a file, can pass for a TPDU that is less strictly read. */
    private static boolean isPlain(Tpdu tpdu, Bytes bytes) {
        int type = bytes.at(1);
        return switch (tpdu.code()) {
            case Tpdu.DT -> type == Tpdu.DT && bytes.at(0) == 2;
            case Tpdu.AK, Tpdu.RJ ->
                bytes.length() == 5 && (type & 0x0F) == 0x0F && tpdu.data().isEmpty();
            default -> type == tpdu.code() && tpdu.data().isEmpty();
        };
    }

    private static String details(Tpdu tpdu) {
        return switch (tpdu.code()) {
            case Tpdu.CR, Tpdu.CC -> " class " + (tpdu.value() >> 4) + " ref=%04X".formatted(tpdu.source());
            case Tpdu.DT -> " " + tpdu.value() % Tpdu.END + (tpdu.value() < Tpdu.END ? " more" : "");
            case Tpdu.AK, Tpdu.RJ -> " next=" + tpdu.value();
            case Tpdu.DR, Tpdu.ER -> " reason=%02X".formatted(tpdu.value());
            default -> "";
        };
    }
}

package radio.trellis.dstar.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Fcs;

/** Finds DPRS reports, {@code $$CRCxxxx,} and an APRS packet, in a radio's serial data. */
public final class Dprs {
    private static final int MAX_LINE = 300;
    private static final Pattern REPORT = Pattern.compile("\\$\\$CRC([0-9A-F]{4}),([^\r]+)\r");

    private final StringBuilder line = new StringBuilder();

    /** The packets, in monitor form and with a good CRC, that these bytes complete. */
    public List<Bytes> read(Bytes serial) {
        List<Bytes> packets = new ArrayList<>();
        for (int i = 0; i < serial.length(); i++) {
            line.append((char) serial.at(i));
            if (serial.at(i) == '\r') {
                Matcher report = REPORT.matcher(line);
                if (report.find()
                        && Fcs.of(Bytes.latin1(report.group(2) + "\r")) == Integer.parseInt(report.group(1), 16)) {
                    packets.add(Bytes.latin1(report.group(2)));
                }
                line.setLength(0);
            } else if (line.length() > MAX_LINE) {
                line.deleteCharAt(0);
            }
        }
        return packets;
    }
}

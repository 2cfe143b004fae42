package radio.trellis.api.frame;

import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;

/** UI frames in the text form of a TNC-2's monitor, which APRS uses: {@code N0SRC>APRS,WIDE2-1:>status}. */
public final class Tnc2 {
    private Tnc2() {}

    /** Reads a line into a UI frame with PID F0. The information is taken byte for byte. */
    public static Frame parse(Bytes line) throws MalformedException {
        int colon = line.indexOf(':', 0);
        int arrow = line.indexOf('>', 0);
        if (arrow < 0 || colon < arrow) {
            throw new MalformedException("not SOURCE>DESTINATION:text");
        }
        String[] fields = line.slice(arrow + 1, colon).toLatin1().split(",", -1);
        if (fields.length - 1 > Frame.MAX_HOPS) {
            throw new MalformedException("more than " + Frame.MAX_HOPS + " digipeaters");
        }
        List<Hop> path = new ArrayList<>();
        boolean repeated = false;
        for (int i = fields.length - 1; i > 0; i--) {
            boolean starred = fields[i].endsWith("*");
            repeated |= starred;
            path.add(0, new Hop(call(fields[i].substring(0, fields[i].length() - (starred ? 1 : 0))), repeated));
        }
        return Frame.ui(call(fields[0]), call(line.slice(0, arrow).toLatin1()), path, Pid.TEXT, line.slice(colon + 1));
    }

    public static Bytes format(Frame ui) {
        return Bytes.latin1(ui.header() + ":").concat(ui.uiInformation());
    }

    private static Callsign call(String text) throws MalformedException {
        return Callsign.tryParse(text).orElseThrow(() -> new MalformedException("an address is not a callsign"));
    }
}

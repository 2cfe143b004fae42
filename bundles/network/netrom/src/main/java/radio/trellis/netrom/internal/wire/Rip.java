package radio.trellis.netrom.internal.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.AddressField;

/**
 * One route of INP3. A routing information frame (RIF) holds several.
 *
 * @param time in units of 10 ms
 */
public record Rip(Callsign call, int hops, int time, String alias) {
    public static final int MAX_HOPS = 30;
    public static final int HORIZON = 60_000;

    private static final int SIGNATURE = 0xFF;
    private static final int FIXED_LENGTH = AddressField.LENGTH + 3;
    private static final int OPTION_HEADER = 2;
    private static final int ALIAS_OPTION = 0;
    private static final int LONGEST = FIXED_LENGTH + OPTION_HEADER + Names.ALIAS_LENGTH + 1;

    public static Rip withdrawal(Callsign call) {
        return new Rip(call, MAX_HOPS + 1, HORIZON, "");
    }

    public static boolean isRif(Bytes packet) {
        return !packet.isEmpty() && packet.at(0) == SIGNATURE;
    }

    /** How many routes are sure to fit an information field of this size. */
    public static int capacity(int paclen) {
        return Math.max(1, (paclen - 1) / LONGEST);
    }

    public static List<Rip> decodeRif(Bytes bytes) throws MalformedException {
        List<Rip> rips = new ArrayList<>();
        int at = 1;
        while (at < bytes.length()) {
            int start = at;
            String alias = "";
            for (at += FIXED_LENGTH; at < bytes.length() && bytes.at(at) != 0; at += bytes.at(at)) {
                int end = at + bytes.at(at);
                if (bytes.at(at) < OPTION_HEADER || end > bytes.length()) {
                    throw new MalformedException("an INP3 option has a wrong length");
                }
                if (bytes.at(at + 1) == ALIAS_OPTION) {
                    alias = Names.readAlias(bytes.slice(at + OPTION_HEADER, end));
                }
            }
            if (at++ >= bytes.length()) {
                throw new MalformedException("an INP3 route is cut short");
            }
            int hops = start + AddressField.LENGTH;
            int time = Datagram.pair(bytes.at(hops + 1), bytes.at(hops + 2));
            rips.add(new Rip(AddressField.read(bytes, start), bytes.at(hops), time, alias));
        }
        return rips;
    }

    public static Bytes encodeRif(List<Rip> rips) {
        ByteBuffer out = ByteBuffer.allocate(1 + rips.size() * LONGEST).put((byte) SIGNATURE);
        for (Rip rip : rips) {
            Names.writeCall(out, rip.call);
            out.put((byte) rip.hops).putShort((short) rip.time);
            if (!rip.alias.isEmpty()) {
                out.put((byte) (OPTION_HEADER + rip.alias.length())).put((byte) ALIAS_OPTION);
                out.put(Bytes.latin1(rip.alias).toBuffer());
            }
            out.put((byte) 0);
        }
        return Bytes.drain(out.flip());
    }

    public boolean isWithdrawal() {
        return hops > MAX_HOPS || time >= HORIZON;
    }
}

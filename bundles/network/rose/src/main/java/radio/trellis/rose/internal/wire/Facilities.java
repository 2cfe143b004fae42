package radio.trellis.rose.internal.wire;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.AddressField;

/** The facilities of a call request. Each is known by its code and the marker that it follows. */
final class Facilities {
    private static final int MARKER = 0x00;
    private static final int NATIONAL = 0x00;
    private static final int CCITT = 0x0F;
    private static final int UNMARKED = 0x100;

    private static final int PACKET_SIZE = 0x42;
    private static final int WINDOW_SIZE = 0x43;
    private static final int FLAGS = 0x3F;
    private static final int SERIAL = 0x7F;
    private static final int EGRESS_DIGIPEATER = 0xE9;
    private static final int ACCESS_DIGIPEATER = 0xEB;
    private static final int DIGIPEATERS = 0xEF;
    private static final int CALLED = 0xC9;
    private static final int CALLING = 0xCB;

    private static final int VARIABLE_LENGTH = 3;
    private static final int H_BIT = 0x80;
    private static final Bytes NSAP_PREFIX = Bytes.hex("4700110a");
    private static final int CALLSIGN_AT = 1 + NSAP_PREFIX.length() + RoseAddress.LENGTH;

    private final Map<Integer, Bytes> values = new HashMap<>();

    private Facilities() {}

    /** In Linux's order, which refuses anything before the first marker. */
    static Bytes encode(Party called, Party calling, Mode mode, int serial) {
        List<Bytes> parts = new ArrayList<>(List.of(Bytes.of(MARKER, NATIONAL, SERIAL, serial >> 8, serial)));
        if (mode != Mode.RELIABLE) {
            parts.add(Bytes.of(FLAGS, mode.flags()));
        }
        List<Callsign> access = calling.digipeaters();
        List<Callsign> egress = called.digipeaters();
        if (!access.isEmpty() || !egress.isEmpty()) {
            parts.add(sized(DIGIPEATERS, fields(access, H_BIT).concat(fields(egress, 0))));
        }
        if (!access.isEmpty()) {
            parts.add(sized(ACCESS_DIGIPEATER, fields(access.subList(0, 1), 0)));
        }
        if (!egress.isEmpty()) {
            parts.add(sized(EGRESS_DIGIPEATER, fields(egress.subList(0, 1), 0)));
        }
        parts.addAll(List.of(Bytes.of(MARKER, CCITT), station(CALLED, called), station(CALLING, calling)));
        return Bytes.join(parts);
    }

    static Facilities decode(Bytes bytes) throws Violation {
        Facilities found = new Facilities();
        int group = UNMARKED;
        for (int at = 0; at < bytes.length(); ) {
            int code = bytes.at(at++);
            int length = (code >> 6) + 1;
            if (code >> 6 == VARIABLE_LENGTH && at < bytes.length()) {
                length = bytes.at(at++);
            }
            if (at + length > bytes.length()) {
                throw new Violation(Cause.LOCAL_ERROR, Diagnostic.BAD_FACILITY_LENGTH);
            }
            if (code == MARKER) {
                group = bytes.at(at);
            } else {
                found.values.put(key(group, code), bytes.slice(at, at + length));
            }
            at += length;
        }
        // ROSE negotiates nothing, so a caller that needs less than 256 bytes and a window of 7 cannot be served.
        found.requireAtLeast(PACKET_SIZE, 8);
        found.requireAtLeast(WINDOW_SIZE, 7);
        return found;
    }

    Party called(RoseAddress address) throws Violation {
        return new Party(address, callsign(CALLED), digipeaters(EGRESS_DIGIPEATER, 0));
    }

    Party calling(RoseAddress address) throws Violation {
        return new Party(address, callsign(CALLING), digipeaters(ACCESS_DIGIPEATER, H_BIT));
    }

    Mode mode() {
        Bytes flags = value(NATIONAL, FLAGS);
        return Mode.flagged(flags.isEmpty() ? 0 : flags.at(0));
    }

    int serial() {
        Bytes serial = value(NATIONAL, SERIAL);
        return serial.isEmpty() ? 0 : (serial.at(0) << 8) | serial.at(1);
    }

    private void requireAtLeast(int code, int least) throws Violation {
        Bytes eachWay = value(UNMARKED, code);
        if (!eachWay.isEmpty() && Math.min(eachWay.at(0), eachWay.at(1)) < least) {
            throw badValue();
        }
    }

    private Callsign callsign(int code) throws Violation {
        Bytes nsap = value(CCITT, code);
        if (nsap.length() <= CALLSIGN_AT) {
            throw new Violation(Cause.INVALID_FACILITY, Diagnostic.FACILITY_MISSING);
        }
        return Callsign.tryParse(nsap.slice(CALLSIGN_AT).toLatin1()).orElseThrow(Facilities::badValue);
    }

    /** One side's share of the full list, or else the one digipeater of the older facility. */
    private List<Callsign> digipeaters(int olderCode, int side) throws Violation {
        Bytes all = value(NATIONAL, DIGIPEATERS);
        Bytes fields = all.isEmpty() ? value(NATIONAL, olderCode) : all;
        List<Callsign> calls = new ArrayList<>();
        try {
            for (int at = 0; at < fields.length(); at += AddressField.LENGTH) {
                Callsign call = AddressField.read(fields, at);
                if (all.isEmpty() || (fields.at(at + Callsign.MAX_LENGTH) & H_BIT) == side) {
                    calls.add(call);
                }
            }
        } catch (MalformedException e) {
            throw badValue();
        }
        return calls;
    }

    private Bytes value(int group, int code) {
        return values.getOrDefault(key(group, code), Bytes.EMPTY);
    }

    private static int key(int group, int code) {
        return (group << 8) | code;
    }

    private static Bytes station(int code, Party party) {
        Bytes nsap = NSAP_PREFIX
                .concat(party.address().encode())
                .concat(Bytes.latin1(party.call().base() + "-" + party.call().ssid()));
        return sized(code, Bytes.of(2 * nsap.length()).concat(nsap));
    }

    private static Bytes fields(List<Callsign> calls, int flags) {
        ByteBuffer out = ByteBuffer.allocate(calls.size() * AddressField.LENGTH);
        calls.forEach(call -> AddressField.write(out, call, AddressField.RESERVED | flags));
        return Bytes.drain(out.flip());
    }

    private static Bytes sized(int code, Bytes value) {
        return Bytes.of(code, value.length()).concat(value);
    }

    private static Violation badValue() {
        return new Violation(Cause.INVALID_FACILITY, Diagnostic.BAD_FACILITY_VALUE);
    }
}

package radio.trellis.aprs.internal.igate;

import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;

/** How the IGate introduces itself to an APRS-IS server. */
public record Login(Endpoint server, Callsign call, int passcode, String version, String filter) {
    private static final int PASSCODE_SEED = 0x73E2;
    private static final int PASSCODE_MASK = 0x7FFF;

    static int passcodeOf(Callsign call) {
        int code = PASSCODE_SEED;
        for (int i = 0; i < call.base().length(); i++) {
            code ^= call.base().charAt(i) << (i % 2 == 0 ? Byte.SIZE : 0);
        }
        return code & PASSCODE_MASK;
    }

    String line() {
        return "user " + call + " pass " + passcode + " vers Trellis " + version
                + (filter.isEmpty() ? "" : " filter " + filter);
    }

    /** Differs when a connection must log in afresh. A new version is no reason to. */
    String terms() {
        return call + " " + passcode + " " + filter;
    }

    @Override
    public String toString() {
        return call + " at " + server;
    }
}

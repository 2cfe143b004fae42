package radio.trellis.aprs.internal.digipeat;

import radio.trellis.api.common.Bytes;
import radio.trellis.api.frame.Frame;

/**
 * What makes two APRS packets the same on one port, in 64 bits: source, destination and information, but not the path
 * or trailing white space. Fingerprints cross a handover, so changing the sum needs a new version of the saved state.
 */
final class Fingerprint {
    private static final long MULTIPLIER = 0x9E3779B97F4A7C15L;
    private static final int INFORMATION_START = 2;
    private static final int SEPARATOR = 0x100;

    private Fingerprint() {}

    /** Never zero. */
    static long of(String port, Frame ui) {
        long sum = mix(MULTIPLIER, port);
        sum = mix(mix(sum, ui.source().base()), ui.source().ssid());
        // Quirk: the published algorithm ignores the destination's SSID, but Dire Wolf and aprx both count it.
        sum = mix(mix(sum, ui.destination().base()), ui.destination().ssid());
        Bytes body = ui.body();
        int end = body.length();
        while (end > INFORMATION_START && isPadding(body.at(end - 1))) {
            end--;
        }
        for (int i = INFORMATION_START; i < end; i++) {
            sum = mix(sum, body.at(i));
        }
        sum = mix(sum, SEPARATOR);
        return sum == 0 ? 1 : sum;
    }

    private static boolean isPadding(int octet) {
        return octet == ' ' || octet == '\r' || octet == '\n';
    }

    private static long mix(long start, String text) {
        long sum = start;
        for (int i = 0; i < text.length(); i++) {
            sum = mix(sum, text.charAt(i));
        }
        return mix(sum, SEPARATOR);
    }

    private static long mix(long sum, int value) {
        long product = (sum ^ value) * MULTIPLIER;
        return product ^ (product >>> Integer.SIZE);
    }
}

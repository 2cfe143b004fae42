package radio.trellis.ax25.internal;

import radio.trellis.api.service.State;

/**
 * What the two ends of a link have agreed, or assume until they have.
 *
 * @param extended modulo 128, and with it the rest of version 2.2
 * @param peerWindow how many frames the far station receives
 * @param peerMaxInformation the longest information field that it receives
 */
record Terms(boolean extended, Recovery recovery, int peerWindow, int peerMaxInformation, boolean compress) {
    static final int STANDARD_INFORMATION = 256;

    static final int MAX_WINDOW = 63;

    private static final int STANDARD_EXTENDED_WINDOW = 32;

    /** The greater T1 wins, so this leaves the far station its own. */
    private static final int LEAST_ACK_MILLIS = 1000;

    /** Quirk: version 2.2 makes SREJ the default, but Linux has modulo 128 without it. Every station knows REJ. */
    static Terms assumed(boolean extended) {
        return new Terms(extended, Recovery.REJ, extended ? STANDARD_EXTENDED_WINDOW : 7, 0, false);
    }

    static Terms restore(State saved) {
        return new Terms(
                saved.getBoolean("extended"),
                Recovery.valueOf(saved.getString("recovery")),
                saved.getInt("peerWindow"),
                saved.getInt("peerMaxInformation"),
                saved.getBoolean("compress"));
    }

    /**
     * What this node offers. LinBPQ is asked in its own dialect, which is modulo 8.
     *
     * <p>Quirk: Dire Wolf takes the other end's frame length and window as its own, whatever its sysop set. So no more is
     * offered than this node would send itself, although it receives more.
     */
    static Xid offer(LinkSettings settings, boolean extended) {
        return extended
                ? new Xid(
                        false,
                        true,
                        Recovery.MULTI_SREJ,
                        longest(settings),
                        settings.window(),
                        LEAST_ACK_MILLIS,
                        settings.retries(),
                        settings.compress())
                : new Xid(true, false, Recovery.MULTI_SREJ, STANDARD_INFORMATION, 7, 0, 0, settings.compress());
    }

    /** The terms once the far station has stated its own. XID never changes the modulus of a link. */
    Terms agree(Xid theirs, LinkSettings settings) {
        return new Terms(
                extended,
                theirs.recovery(),
                theirs.window() == 0 ? peerWindow : theirs.window(),
                theirs.maxInformation(),
                theirs.compress() && settings.compress());
    }

    /** The timer and the retry count are echoed: the greater wins, and this end adapts by itself. */
    Xid answer(Xid theirs, LinkSettings settings) {
        return new Xid(
                theirs.reversed(),
                extended,
                recovery,
                Math.min(
                        longest(settings),
                        theirs.maxInformation() == 0 ? STANDARD_INFORMATION : theirs.maxInformation()),
                Math.min(window(), settings.window()),
                Math.min(theirs.ackMillis(), 0xFFFF),
                Math.min(theirs.retries(), 0xFF),
                compress);
    }

    int modulus() {
        return extended ? 128 : 8;
    }

    /**
     * Quirk: the specification allows any window with SREJ, but past half the modulus a receiver takes an old frame for
     * a new one and silently corrupts the data. LinBPQ offers 7 regardless.
     */
    int window() {
        int safe = recovery == Recovery.REJ ? 7 : 4;
        return Math.min(peerWindow, extended ? MAX_WINDOW : safe);
    }

    /** The longest information field to send. Past the standard 256 bytes the far station must have said so. */
    int paclen(LinkSettings settings) {
        int theirs = peerMaxInformation == 0 ? STANDARD_INFORMATION : peerMaxInformation;
        return Math.max(Pacing.SHORTEST_FRAME, Math.min(settings.paclen(), theirs));
    }

    private static int longest(LinkSettings settings) {
        return Math.max(STANDARD_INFORMATION, settings.paclen());
    }

    State save() {
        return State.part()
                .put("extended", extended)
                .put("recovery", recovery.name())
                .put("peerWindow", peerWindow)
                .put("peerMaxInformation", peerMaxInformation)
                .put("compress", compress);
    }
}

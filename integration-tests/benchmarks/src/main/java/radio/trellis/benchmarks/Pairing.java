package radio.trellis.benchmarks;

/** Who sends to whom, and on what kind of channel. */
enum Pairing {
    KISS("Trellis to Trellis, simulated TNCs", true, true),
    ACKMODE("Trellis to Trellis, simulated TNCs with ACKMODE", true, true),
    AUDIO("Trellis to Trellis, audio", true, true),
    TO_DIREWOLF("Trellis to Dire Wolf, audio", true, false),
    FROM_DIREWOLF("Dire Wolf to Trellis, audio", false, true),
    DIREWOLF("Dire Wolf to Dire Wolf, audio", false, false);

    final String label;
    final boolean trellisSends;
    final boolean trellisReceives;

    Pairing(String label, boolean trellisSends, boolean trellisReceives) {
        this.label = label;
        this.trellisSends = trellisSends;
        this.trellisReceives = trellisReceives;
    }

    boolean usesAudio() {
        return this != KISS && this != ACKMODE;
    }
}

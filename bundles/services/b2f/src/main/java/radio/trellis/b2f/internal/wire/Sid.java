package radio.trellis.b2f.internal.wire;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** A peer's system identifier, such as {@code [Pat-0.13.1-B2FHM$]}, and what is known of that program's habits. */
public record Sid(String line) {
    private static final Pattern EARLY_PAT = Pattern.compile("\\[Pat-v?0\\.(\\d|1[0-6])\\..*");

    /** The newest version that it speaks. Empty if it lacks FBB's proposals. */
    public Optional<Mode> mode() {
        String flags = line.substring(line.lastIndexOf('-')).toUpperCase(Locale.ROOT);
        if (!flags.contains("F")) {
            return Optional.empty();
        }
        if (flags.contains("B2") || flags.contains("B12")) {
            return Optional.of(Mode.B2);
        }
        if (flags.contains("B1")) {
            return Optional.of(Mode.B1);
        }
        return Optional.of(flags.contains("B") ? Mode.B : Mode.PLAIN);
    }

    public boolean isFbb() {
        return line.startsWith("[FBB-");
    }

    public boolean isCms() {
        return line.startsWith("[WL2K-");
    }

    /** Quirk: when no proposal is accepted the turn passes, except for Winlink Express and Pat before 0.17. */
    public boolean proposerKeepsTurn() {
        return line.startsWith("[RMS Express") || EARLY_PAT.matcher(line).matches();
    }

    /** Quirk: to a BBS, H means "send it, and I will hold it". To Winlink's programs it means "later". */
    public boolean takesHoldAsLater(Mode mode) {
        return mode == Mode.B2 && !isBpq();
    }

    /** Quirk: Winlink's servers have taken = as a refusal, and dropped the message, while honouring H. */
    public char later() {
        return isCms() ? 'H' : '=';
    }

    /** Quirk: FBB and LinBPQ start a resumed transfer with the CRC and length again. Pat sends only the tail. */
    public boolean resumesWithPrefix(Mode mode) {
        return mode != Mode.B2 || isBpq();
    }

    private boolean isBpq() {
        return line.startsWith("[BPQ-");
    }
}

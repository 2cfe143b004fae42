package radio.trellis.transfer.internal.rtp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Original;
import radio.trellis.cosi.ber.Ber;

/** The bytes that a message arrived as, written as what they add to its text and attachments. */
public final class Originals {
    /** The most bytes of an original that are neither its text nor an attachment. */
    public static final int MAX_LITERAL = 1 << 20;

    private static final int MAX_B2F_HEADER = 64 * 1024;
    private static final Pattern FORMAT = Pattern.compile("[a-z0-9-]{1,32}");
    private static final Pattern MID = Pattern.compile("(?i)mid: *[!-~&&[^/\\\\:*?\"<>|]]+ *\r?");

    private final Bytes original;
    private final List<Ber> pieces = new ArrayList<>();
    private int position;
    private int literal;

    /** Comparisons left, so that no message can make the search quadratic. */
    private long effort;

    private Originals(Bytes original) {
        this.original = original;
        this.effort = 32L * original.length();
    }

    /** Empty if the message has no original, or one that adds too much. */
    static Optional<Ber> encode(Letter letter) {
        return letter.original().flatMap(kept -> {
            Originals writer = new Originals(kept.bytes());
            // The receiver would read a CR in the text as a line end, and so render it otherwise.
            for (int part = letter.body().contains("\r") ? 1 : 0;
                    part <= letter.attachments().size();
                    part++) {
                writer.refer(letter, part);
            }
            writer.copyUpTo(kept.bytes().length());
            return writer.literal > MAX_LITERAL
                    ? Optional.empty()
                    : Optional.of(Ber.sequence(Ber.text(kept.format()), Ber.of(Ber.SEQUENCE, writer.pieces)));
        });
    }

    /** Each part may be named once, so the result is at most twice as large as the envelope that it came in. */
    static Original decode(Ber value, Letter letter) throws MalformedException {
        String format = value.at(0).asText();
        require(FORMAT.matcher(format).matches(), "has a bad name for its format");
        List<Bytes> pieces = new ArrayList<>();
        long last = -1;
        long literal = 0;
        for (Ber piece : value.at(1).expect(Ber.SEQUENCE).parts()) {
            if (piece.tag() == Ber.OCTETS) {
                literal += piece.content().length();
                require(literal <= MAX_LITERAL, "adds over " + MAX_LITERAL + " bytes");
                pieces.add(piece.content());
            } else {
                long part = piece.expect(Ber.SEQUENCE).at(0).asInteger();
                long rendering = piece.at(1).asInteger();
                require(part > last && part <= letter.attachments().size(), "names a part out of turn");
                List<Rendering> suitable = Rendering.of((int) part);
                require(rendering >= 0 && rendering < suitable.size(), "names an unknown rendering");
                pieces.add(suitable.get((int) rendering).render(letter, (int) part));
                last = part;
            }
        }
        Bytes bytes = Bytes.join(pieces);
        require(!format.equals("b2f") || hasFitMid(bytes), "has a MID that cannot be passed on");
        return new Original(format, bytes);
    }

    /** Winlink programs name a file after the MID, and the B2F plugin sends an original without reading it again. */
    private static boolean hasFitMid(Bytes message) {
        String head =
                message.slice(0, Math.min(message.length(), MAX_B2F_HEADER)).toLatin1();
        String[] lines = head.replaceFirst("^[\r\n]+", "").split("\n", -1);
        boolean found = false;
        boolean afterMid = false;
        for (int i = 0; i < lines.length - 1; i++) {
            String line = lines[i];
            if (line.isEmpty() || line.equals("\r")) {
                return found;
            }
            boolean isMid = line.split(":", 2)[0].trim().equalsIgnoreCase("mid");
            if ((isMid && !MID.matcher(line).matches()) || (afterMid && line.charAt(0) <= ' ')) {
                return false;
            }
            found |= isMid;
            afterMid = isMid;
        }
        return false;
    }

    private static void require(boolean holds, String otherwise) throws MalformedException {
        if (!holds) {
            throw new MalformedException("a message's original " + otherwise);
        }
    }

    private void refer(Letter letter, int part) {
        List<Rendering> suitable = Rendering.of(part);
        for (int i = 0; i < suitable.size(); i++) {
            Bytes rendered = suitable.get(i).render(letter, part);
            // A short part costs less than a reference, and might be found in the wrong place.
            int start = rendered.length() < 16 ? -1 : find(rendered);
            if (start >= 0) {
                copyUpTo(start);
                pieces.add(Ber.sequence(Ber.integer(part), Ber.integer(i)));
                position += rendered.length();
                return;
            }
        }
    }

    private int find(Bytes wanted) {
        for (int start = position; start + wanted.length() <= original.length() && effort > 0; start++) {
            int same = 0;
            while (same < wanted.length() && original.at(start + same) == wanted.at(same)) {
                same++;
            }
            if (same == wanted.length()) {
                return start;
            }
            effort -= same + 1;
        }
        return -1;
    }

    private void copyUpTo(int end) {
        literal += end - position;
        if (end > position && literal <= MAX_LITERAL) {
            pieces.add(Ber.octets(original.slice(position, end)));
        }
        position = end;
    }
}

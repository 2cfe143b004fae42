package radio.trellis.drats.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** Finds classic frames and position sentences in a stream of bytes, whatever lies between them. */
public final class Deframer {
    public static final int MAX_FRAME = 16 * 1024;

    private static final int MAX_SENTENCE = 512;
    private static final Pattern SENTENCE = Pattern.compile("\\$\\$CRC\\p{XDigit}{4},[ -~]{1,400}\r"
            + "|(?:\\$GP[A-Z]{3},[ -)+-~]{1,100}\\*\\p{XDigit}{2}\r?\n?){1,2}[\\w /-]{8},[ -~]{0,20}\r");

    private final StringBuilder unread = new StringBuilder();
    private final Consumer<String> badInput;

    public Deframer(Consumer<String> badInput) {
        this.badInput = badInput;
    }

    public List<Ddt2Frame> read(Bytes bytes) {
        List<Ddt2Frame> frames = new ArrayList<>();
        read(bytes, frames::add);
        return frames;
    }

    /** Passes frames on one by one, since a little input may inflate to a lot. */
    public void read(Bytes bytes, Consumer<Ddt2Frame> frames) {
        unread.append(bytes.toLatin1());
        for (int end = unread.indexOf(Classic.END); end >= 0; end = unread.indexOf(Classic.END)) {
            // The latest start, so that a frame that was cut short does not take the next one with it.
            int start = unread.lastIndexOf(Classic.START, end);
            findSentences(start < 0 ? end : start, frames);
            if (start >= 0 && fits(end + Classic.END.length() - start)) {
                try {
                    frames.accept(Classic.decode(unread.substring(start + Classic.START.length(), end)));
                } catch (MalformedException e) {
                    badInput.accept(String.valueOf(e.getMessage()));
                }
            }
            unread.delete(0, end + Classic.END.length());
        }
        int start = unread.lastIndexOf(Classic.START);
        int used = findSentences(start < 0 ? unread.length() : start, frames);
        unread.delete(0, start < 0 ? Math.max(used, unread.length() - MAX_SENTENCE) : start);
        if (!fits(unread.length())) {
            unread.setLength(0);
        }
        unread.trimToSize();
    }

    public boolean isInFrame() {
        return unread.indexOf(Classic.START) >= 0;
    }

    /** What a successor must {@link #read} first. */
    public Bytes unread() {
        return Bytes.latin1(unread.toString());
    }

    private boolean fits(int length) {
        if (length > MAX_FRAME) {
            badInput.accept("a D-RATS frame is longer than " + MAX_FRAME + " bytes");
        }
        return length <= MAX_FRAME;
    }

    private int findSentences(int end, Consumer<Ddt2Frame> frames) {
        Matcher sentence = SENTENCE.matcher(unread).region(0, end);
        int used = 0;
        while (sentence.find()) {
            frames.accept(Ddt2Frame.sentence(sentence.group() + "\n"));
            used = sentence.end();
        }
        return used;
    }
}

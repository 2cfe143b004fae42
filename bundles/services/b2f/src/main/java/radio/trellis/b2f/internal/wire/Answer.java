package radio.trellis.b2f.internal.wire;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.MalformedException;

/**
 * The answer to one proposal.
 *
 * @param offset where in the compressed message to start
 */
public record Answer(Kind kind, int offset) {
    public static final int MAX_OFFSET = 999_999;
    private static final Pattern CODE = Pattern.compile(" *(?:([-+=YNLHRE])|[!A](\\d{1,9}))");

    public enum Kind {
        SEND,
        HAVE_IT,
        LATER,
        REJECTED
    }

    /** Reads what follows {@code FS}. */
    public static List<Answer> parse(String codes, boolean holdMeansLater) throws MalformedException {
        List<Answer> answers = new ArrayList<>();
        Matcher code = CODE.matcher(codes.toUpperCase(Locale.ROOT));
        for (; code.regionStart() < code.regionEnd(); code.region(code.end(), code.regionEnd())) {
            if (!code.lookingAt()) {
                throw new MalformedException("an answer to the proposals has an unknown code");
            }
            answers.add(
                    code.group(1) == null
                            ? new Answer(Kind.SEND, Integer.parseInt(code.group(2)))
                            : new Answer(kindOf(code.group(1), holdMeansLater), 0));
        }
        return answers;
    }

    private static Kind kindOf(String code, boolean holdMeansLater) {
        return switch (code) {
            case "+", "Y" -> Kind.SEND;
            case "-", "N" -> Kind.HAVE_IT;
            case "=", "L" -> Kind.LATER;
            case "H" -> holdMeansLater ? Kind.LATER : Kind.SEND;
            default -> Kind.REJECTED;
        };
    }
}

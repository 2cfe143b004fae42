package radio.trellis.b2f.internal.wire;

import java.util.List;
import java.util.regex.Pattern;
import radio.trellis.api.common.MalformedException;

/**
 * The offer of one message.
 *
 * <pre>
 * FC EM id size compressed-size 0      B2F
 * FA type from at to id size           FBB; FB when not compressed
 * </pre>
 */
public record Proposal(List<String> fields) {
    public static final int MAX_IN_BLOCK = 5;
    private static final Pattern B2 = Pattern.compile("F[CD] \\S{1,2} [!-?A-~]{1,64}(@\\S*)? \\d{1,9} \\d{1,9}( .*)?");
    private static final Pattern FBB = Pattern.compile("F[AB] \\S( \\S+){3} [!-~]{1,64} \\d{1,9}( .*)?");

    public static Proposal parse(String line) throws MalformedException {
        Proposal proposal = of(line);
        String tidy = proposal.toString();
        if (!B2.matcher(tidy).matches() && !FBB.matcher(tidy).matches()) {
            throw new MalformedException("a proposal lacks a field, or has a size that is no number");
        }
        return proposal;
    }

    /** From a line that is known to be good. */
    public static Proposal of(String line) {
        return new Proposal(List.of(line.split(" +", -1)));
    }

    /** What a line and its CR add to the checksum of a block of proposals. */
    public static int sum(String line) {
        return line.chars().sum() + '\r';
    }

    public String command() {
        return fields.get(0);
    }

    public String type() {
        return fields.get(1);
    }

    public String from() {
        return fields.get(2);
    }

    public String at() {
        return fields.get(3);
    }

    public String to() {
        return fields.get(4);
    }

    /** The MID or BID. Quirk: some programs add {@code @} and a remark to a MID. */
    public String id() {
        return isB2() ? fields.get(2).split("@", 2)[0] : fields.get(5);
    }

    /** Of the plain message. In FBB forwarding it is only a hint. */
    public int size() {
        return Integer.parseInt(fields.get(isB2() ? 3 : 6));
    }

    @Override
    public String toString() {
        return String.join(" ", fields);
    }

    private boolean isB2() {
        return command().equals("FC") || command().equals("FD");
    }
}

package radio.trellis.cosi.internal.session;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** Puts the SPDUs at the start of a message into words. */
public final class SpduText {
    private static final Map<Integer, String> ALONE = Map.of(
            Spdu.CONNECT, "CONNECT",
            Spdu.ACCEPT, "ACCEPT",
            Spdu.REFUSE, "REFUSE",
            Spdu.FINISH, "FINISH",
            Spdu.DISCONNECT, "DISCONNECT",
            Spdu.ABORT, "ABORT");
    private static final Map<Integer, String> BEHIND_TOKENS = Map.of(
            Spdu.DATA, "DATA",
            Spdu.START, "ACTIVITY START",
            Spdu.RESUME, "ACTIVITY RESUME",
            Spdu.SYNC, "MINOR SYNC",
            Spdu.SYNC_ACK, "MINOR SYNC ACK",
            Spdu.INTERRUPT, "ACTIVITY INTERRUPT",
            Spdu.INTERRUPT_ACK, "ACTIVITY INTERRUPT ACK",
            Spdu.END, "ACTIVITY END",
            Spdu.END_ACK, "ACTIVITY END ACK");
    private static final Map<Integer, String> UNITS = Map.of(
            Session.HALF_DUPLEX, "half duplex",
            Session.DUPLEX, "duplex",
            Session.MINOR_SYNC, "minor sync",
            Session.ACTIVITIES, "activities");
    private static final Map<Integer, String> TOKENS =
            Map.of(Session.DATA_TOKEN, "data", Session.SYNC_TOKEN, "sync", Session.ACTIVITY_TOKEN, "activity");

    private SpduText() {}

    /** Returns the user data, of which only the start may be there. A later piece of a message gives nothing. */
    public static Optional<Bytes> describe(Bytes message, Consumer<String> lines) {
        ByteBuffer in = message.toBuffer();
        try {
            Spdu first = Spdu.read(in);
            if (first.type() == Spdu.GIVE_TOKENS || first.type() == Spdu.PLEASE_TOKENS) {
                return behindTokens(first, in, lines);
            }
            if (!ALONE.containsKey(first.type()) || in.hasRemaining()) {
                return Optional.empty();
            }
            Fields fields = first.fields();
            lines.accept("session " + ALONE.get(first.type()) + names(UNITS, fields.number(Spdu.UNITS, 0)));
            Bytes reason = fields.get(Spdu.REASON);
            return Optional.of(fields.get(Spdu.USER_DATA)
                    .concat(fields.get(Spdu.LONG_USER_DATA))
                    .concat(reason.slice(Math.min(1, reason.length()))));
        } catch (MalformedException notTheStart) {
            return Optional.empty();
        }
    }

    private static Optional<Bytes> behindTokens(Spdu first, ByteBuffer in, Consumer<String> lines)
            throws MalformedException {
        String tokens = names(TOKENS, first.fields().number(Spdu.TOKENS, 0));
        if (!tokens.isEmpty()) {
            lines.accept((first.type() == Spdu.GIVE_TOKENS ? "session GIVE TOKENS" : "session PLEASE TOKENS") + tokens);
        }
        if (!in.hasRemaining()) {
            return Optional.empty();
        }
        Spdu second = Spdu.read(in);
        Fields fields = second.type() == Spdu.RESUME ? second.fields().group(Spdu.LINK) : second.fields();
        lines.accept("session " + BEHIND_TOKENS.getOrDefault(second.type(), "SPDU " + second.type())
                + labelled(" id=", fields.get(Spdu.ACTIVITY).toHex())
                + labelled(" serial=", fields.get(Spdu.SERIAL).toLatin1()));
        return second.type() == Spdu.DATA ? Optional.of(Bytes.drain(in)) : Optional.empty();
    }

    private static String names(Map<Integer, String> names, int bits) {
        return labelled(
                ": ",
                new TreeMap<>(names)
                        .entrySet().stream()
                                .filter(each -> (each.getKey() & bits) != 0)
                                .map(Map.Entry::getValue)
                                .collect(Collectors.joining(", ")));
    }

    private static String labelled(String label, String value) {
        return value.isEmpty() ? "" : label + value;
    }
}

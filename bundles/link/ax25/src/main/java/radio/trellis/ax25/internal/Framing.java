package radio.trellis.ax25.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Message;

/** Turns messages into the content of I frames. */
final class Framing {
    private Framing() {}

    /** Why a message cannot be sent, if it cannot. */
    static Optional<String> problem(Session session, Message message, Terms terms, LinkSettings settings) {
        if (terms.compress() && Compression.marks(message.pid())) {
            return Optional.of("PIDs F1 and F2 mark compressed data on this link");
        }
        int capacity = Segments.capacity(terms.paclen(settings));
        return !message.isStream()
                        && (terms.extended() || session.whole)
                        && message.bytes().length() > capacity
                ? Optional.of("a message of " + message.bytes().length() + " bytes is more than the " + capacity
                        + " that this link can segment")
                : Optional.empty();
    }

    /** Takes a session's next message, or a frame's worth of its text. */
    static List<Piece> cut(Session session, Terms terms, LinkSettings settings, int paclen) {
        long owner = session.circuit.id();
        if (terms.compress() && session.hasTextNext() && !session.whole) {
            return compressed(session.take(Compression.BLOCK / paclen * paclen), paclen, owner);
        }
        int most = terms.paclen(settings);
        int longest = Math.max(most, Terms.STANDARD_INFORMATION);
        Message message = session.whole ? session.takeUnjoined(longest, paclen) : session.take(paclen);
        int length = message.bytes().length();
        // Quirk: Linux and NOS take segments on a version 2.0 link, and a long packet is of no use to them otherwise.
        boolean segmented = terms.extended() ? length > most : session.whole && length > longest;
        if (segmented) {
            // The sysop may have lowered paclen since the message was taken.
            return pieces(Pid.SEGMENT, Segments.cut(message, Math.max(most, Segments.leastPaclen(length))), owner);
        }
        // Version 2.0 has no segments. A packet is of no use in parts, so it goes whole if the standard allows.
        return pieces(message.pid(), split(message.bytes(), longest), owner);
    }

    private static List<Piece> compressed(Message text, int paclen, long owner) {
        Optional<Bytes> packed = Compression.pack(text);
        if (packed.isEmpty()) {
            return pieces(text.pid(), split(text.bytes(), paclen), owner);
        }
        List<Bytes> parts = split(packed.get(), paclen);
        return IntStream.range(0, parts.size())
                .mapToObj(i ->
                        new Piece(i == parts.size() - 1 ? Compression.LAST : Compression.MORE, parts.get(i), owner))
                .toList();
    }

    private static List<Bytes> split(Bytes whole, int each) {
        List<Bytes> parts = new ArrayList<>();
        for (int from = 0; from == 0 || from < whole.length(); from += each) {
            parts.add(whole.slice(from, Math.min(whole.length(), from + each)));
        }
        return parts;
    }

    private static List<Piece> pieces(int pid, List<Bytes> parts, long owner) {
        return parts.stream().map(part -> new Piece(pid, part, owner)).toList();
    }
}

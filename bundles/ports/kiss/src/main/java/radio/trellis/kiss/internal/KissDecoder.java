package radio.trellis.kiss.internal;

import java.util.Arrays;
import java.util.function.Consumer;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.State;

/** Takes a KISS stream apart, however it is split. What comes before the first delimiter is ignored. */
final class KissDecoder {
    /** The longest frame, with an ACKMODE header and a checksum. */
    static final int MAX_PACKET = Port.MAX_FRAME + Kiss.ACK_HEADER + 2;

    private static final int USUAL_PACKET = 400;

    /** {@code cmd:} in ASCII. */
    private static final int COMMAND_PROMPT = 0x636D643A;

    private final Consumer<Bytes> onPacket;
    private final Consumer<String> onBadInput;
    private byte[] packet = new byte[USUAL_PACKET];
    private int length;
    private boolean skipping = true;
    private boolean escaped;
    private int lastFour;
    private boolean prompted;

    /** A packet is a command byte and its data, unescaped. */
    KissDecoder(Consumer<Bytes> onPacket, Consumer<String> onBadInput) {
        this.onPacket = onPacket;
        this.onBadInput = onBadInput;
    }

    void accept(Bytes stream) {
        for (int i = 0; i < stream.length(); i++) {
            int value = stream.at(i);
            lastFour = (lastFour << Byte.SIZE) | value;
            prompted |= lastFour == COMMAND_PROMPT;
            if (value == Kiss.FEND) {
                prompted = false;
                endPacket();
            } else if (!skipping) {
                unescape(value);
            }
        }
    }

    boolean isMidPacket() {
        return length > 0 || escaped;
    }

    /** Whether a TNC's command prompt has come since the last delimiter, or with none at all. */
    boolean hasSeenPrompt() {
        return prompted;
    }

    private Bytes partial() {
        return Bytes.copyOf(packet, 0, length);
    }

    /** The stream has ended or stalled: reports a half-received frame, and waits for the next delimiter. */
    void cut(String how) {
        if (isMidPacket()) {
            onBadInput.accept("a KISS frame was cut short after " + length + " bytes: " + how);
        }
        prompted = false;
        skipToDelimiter();
    }

    State save() {
        return State.part()
                .put("partial", partial())
                .put("skipping", skipping)
                .put("escaped", escaped)
                .put("lastFour", lastFour)
                .put("prompted", prompted);
    }

    void restore(State state) {
        Bytes partial = state.getBytes("partial");
        length = partial.length();
        packet = Arrays.copyOf(partial.toArray(), Math.max(length, USUAL_PACKET));
        skipping = state.getBoolean("skipping");
        escaped = state.getBoolean("escaped");
        lastFour = state.getInt("lastFour");
        prompted = state.getBoolean("prompted");
    }

    private void unescape(int value) {
        if (!escaped) {
            if (value == Kiss.FESC) {
                escaped = true;
            } else {
                append(value);
            }
            return;
        }
        escaped = false;
        switch (value) {
            case Kiss.TFEND -> append(Kiss.FEND);
            case Kiss.TFESC -> append(Kiss.FESC);
            case 'C' -> append(value); // Quirk: from a program that takes us for a TM-D700.
            default -> discard("a KISS frame has a bad escape sequence");
        }
    }

    private void append(int value) {
        if (length >= MAX_PACKET) {
            discard("a KISS frame did not end within " + MAX_PACKET + " bytes");
            return;
        }
        if (length == packet.length) {
            packet = Arrays.copyOf(packet, MAX_PACKET);
        }
        packet[length++] = (byte) value;
    }

    private void endPacket() {
        if (escaped) {
            discard("a KISS frame ends inside an escape sequence");
        }
        skipping = false;
        if (length > 0) {
            Bytes whole = partial();
            length = 0;
            onPacket.accept(whole);
        }
    }

    private void discard(String cause) {
        skipToDelimiter();
        onBadInput.accept(cause);
    }

    private void skipToDelimiter() {
        length = 0;
        escaped = false;
        skipping = true;
    }
}

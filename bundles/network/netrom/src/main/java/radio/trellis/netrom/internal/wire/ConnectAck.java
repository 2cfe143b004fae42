package radio.trellis.netrom.internal.wire;

import java.util.OptionalInt;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** The body of a connect ack. It gives a time to live only if the request was extended. */
public record ConnectAck(int window, OptionalInt ttl, boolean acceptsCompression) {
    private static final int COMPRESSION = 0x80;

    public static ConnectAck decode(Bytes body) throws MalformedException {
        if (body.isEmpty()) {
            throw new MalformedException("a connect ack without a window");
        }
        // Longer bodies are another program's stray bytes, which must not switch compression on.
        return body.length() == 2
                ? new ConnectAck(body.at(0), OptionalInt.of(body.at(1) & ~COMPRESSION), body.at(1) >= COMPRESSION)
                : new ConnectAck(body.at(0), OptionalInt.empty(), false);
    }

    public Bytes encode() {
        return ttl.isPresent()
                ? Bytes.of(window, ttl.getAsInt() | (acceptsCompression ? COMPRESSION : 0))
                : Bytes.of(window);
    }
}

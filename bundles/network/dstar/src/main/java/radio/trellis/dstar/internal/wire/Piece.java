package radio.trellis.dstar.internal.wire;

import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;

/** What one datagram holds of a stream: its header, a frame, or in DCS both. */
public record Piece(
        int id, @Nullable Header header, @Nullable Voice voice) {
    public static int idAt(Bytes bytes, int at) {
        return (bytes.at(at) << Byte.SIZE) | bytes.at(at + 1);
    }

    public static Bytes idBytes(int id) {
        return Bytes.of(id >> Byte.SIZE, id);
    }
}

package radio.trellis.transfer.internal.rtp;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import radio.trellis.api.common.Bytes;

/** The bytes of an object. */
@FunctionalInterface
public interface Content {
    /** Fewer than {@code length} bytes only at the end. */
    Bytes read(long offset, int length) throws IOException;

    static Content of(Bytes bytes) {
        return (offset, length) -> offset >= bytes.length()
                ? Bytes.EMPTY
                : bytes.slice((int) offset, (int) Math.min(bytes.length(), offset + length));
    }

    static Content of(Path file) {
        return (offset, length) -> {
            try (SeekableByteChannel channel = Files.newByteChannel(file)) {
                return Bytes.copyOf(
                        Channels.newInputStream(channel.position(offset)).readNBytes(length));
            }
        };
    }

    default Summary summarise() throws IOException {
        MessageDigest digest;
        try {
            digest = MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
        long size = 0;
        for (Bytes piece = read(0, 65_536); !piece.isEmpty(); piece = read(size, 65_536)) {
            digest.update(piece.toBuffer());
            size += piece.length();
        }
        return new Summary(size, Bytes.copyOf(digest.digest()));
    }
}

package radio.trellis.b2f.internal.wire;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import radio.trellis.api.common.Bytes;
import radio.trellis.b2f.internal.lzhuf.Lzhuf;

/**
 * How one accepted message is sent.
 *
 * <pre>
 * SOH length title NUL offset NUL    STX count data ...    EOT checksum      compressed
 * title CR    text CR ...    Ctrl-Z CR                                       plain
 * </pre>
 */
public final class Transfer {
    static final int SOH = 1;
    static final int STX = 2;
    static final int EOT = 4;
    static final int END_OF_TEXT = 0x1A;
    private static final int BLOCK = 250;
    private static final int MAX_TITLE = 80;

    private Transfer() {}

    /** Nothing in the title or the text can end the message early. Text is a character a byte. */
    public static Bytes plain(String title, String text) {
        String lines = (tidy(title) + "\r" + text.replace("\r\n", "\r").replace('\n', '\r'))
                .replace((char) END_OF_TEXT, ' ')
                .replaceAll("(?im)^(?=/(EX|AB)\\b)|\\A(?=\\*)", " ");
        return Bytes.latin1(lines + (lines.endsWith("\r") ? "" : "\r") + (char) END_OF_TEXT + "\r");
    }

    public static Bytes blocks(String title, Bytes compressed, int offset, boolean repeatPrefix) {
        Bytes header = Bytes.latin1(tidy(title) + "\0" + offset + "\0");
        Bytes prefix = compressed.slice(0, offset > 0 && repeatPrefix ? Lzhuf.PREFIX : 0);
        int rest = Math.max(0, compressed.length() - offset);
        int frames = 2 + (prefix.isEmpty() ? 0 : 1) + (rest + BLOCK - 1) / BLOCK;
        return Bytes.fill(2 * frames + header.length() + prefix.length() + rest, wire -> {
            header.putInto(wire.put((byte) SOH).put((byte) header.length()));
            int sum = prefix.isEmpty() ? 0 : putBlock(prefix, wire);
            for (int from = offset; from < compressed.length(); from += BLOCK) {
                sum += putBlock(compressed.slice(from, Math.min(compressed.length(), from + BLOCK)), wire);
            }
            wire.put((byte) EOT).put((byte) -sum);
        });
    }

    /** Returns the block's sum. */
    private static int putBlock(Bytes block, ByteBuffer wire) {
        block.putInto(wire.put((byte) STX).put((byte) block.length()));
        return sum(block);
    }

    static int sum(Bytes block) {
        return IntStream.range(0, block.length()).map(block::at).sum();
    }

    private static String tidy(String title) {
        String visible = title.replaceAll("\\p{Cntrl}", " ").trim();
        return visible.isEmpty() ? "No subject" : visible.substring(0, Math.min(MAX_TITLE, visible.length()));
    }
}

package radio.trellis.api.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import radio.trellis.api.common.Bytes;

/** Reads a file that a person saved, whatever their editor made of it. */
public final class TextFiles {
    /** Far above any configuration or welcome text. */
    public static final int MAX_SIZE = 1 << 20;

    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final char BOM = '\uFEFF';
    private static final char DOS_END_OF_FILE = 0x1A;

    private TextFiles() {}

    /**
     * The file's text, as {@link #decode} gives it.
     *
     * @throws IOException also if it is over {@link #MAX_SIZE}
     */
    public static String read(Path file) throws IOException {
        return decode(readBytes(file));
    }

    /** The file as it is, with the same limit as {@link #read}. */
    public static Bytes readBytes(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_SIZE + 1);
            if (bytes.length > MAX_SIZE) {
                throw new IOException("the file is larger than the limit of 1 MiB");
            }
            return Bytes.copyOf(bytes);
        }
    }

    /**
     * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252. Every kind of line end
     * becomes {@code \n}.
     */
    public static String decode(Bytes bytes) {
        Charset charset = charsetOf(bytes);
        String text = charset.equals(WINDOWS) ? decodeEachLine(bytes) : bytes.decode(charset);
        // A run of CRs is looked at only from its start, or a long one would take quadratic time.
        return text.replace(String.valueOf(BOM), "")
                .replace(String.valueOf(DOS_END_OF_FILE), "")
                .replaceAll("(?<!\r)\r++\n", "\n")
                .replace('\r', '\n');
    }

    /** The encoding that a file marks or shows. Windows-1252 is the guess for any that is not Unicode throughout. */
    public static Charset charsetOf(Bytes bytes) {
        if (bytes.startsWith(Bytes.of(0xFF, 0xFE, 0, 0))) {
            return Charset.forName("UTF-32LE");
        }
        if (bytes.startsWith(Bytes.of(0, 0, 0xFE, 0xFF))) {
            return Charset.forName("UTF-32BE");
        }
        if (bytes.startsWith(Bytes.of(0xFF, 0xFE)) || mostlyZero(bytes, 1)) {
            return StandardCharsets.UTF_16LE;
        }
        if (bytes.startsWith(Bytes.of(0xFE, 0xFF)) || mostlyZero(bytes, 0)) {
            return StandardCharsets.UTF_16BE;
        }
        return bytes.startsWith(Bytes.of(0xEF, 0xBB, 0xBF)) || isUtf8(bytes) ? StandardCharsets.UTF_8 : WINDOWS;
    }

    /** One line pasted in from an old editor does not spoil the UTF-8 of the others. */
    private static String decodeEachLine(Bytes bytes) {
        StringBuilder text = new StringBuilder(bytes.length());
        int start = 0;
        for (int end = 1; end <= bytes.length(); end++) {
            if (end == bytes.length() || bytes.at(end - 1) == '\r' || bytes.at(end - 1) == '\n') {
                Bytes line = bytes.slice(start, end);
                text.append(line.decode(isUtf8(line) ? StandardCharsets.UTF_8 : WINDOWS));
                start = end;
            }
        }
        return text.toString();
    }

    /** In UTF-16, Latin text has a zero in every other byte. */
    private static boolean mostlyZero(Bytes bytes, int first) {
        int zeros = 0;
        for (int i = first; i < bytes.length(); i += 2) {
            zeros += bytes.at(i) == 0 ? 1 : 0;
        }
        return zeros * 4 > bytes.length();
    }

    private static boolean isUtf8(Bytes bytes) {
        CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
        ByteBuffer in = bytes.toBuffer();
        CharBuffer discarded = CharBuffer.allocate(Math.min(bytes.length(), 1024));
        CoderResult result;
        do {
            result = decoder.decode(in, discarded.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }
}

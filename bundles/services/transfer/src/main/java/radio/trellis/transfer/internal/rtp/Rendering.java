package radio.trellis.transfer.internal.rtp;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Letter;

/** A way in which a message's text or an attachment stands in its original. */
enum Rendering {
    UTF8_CRLF,
    UTF8_LF,
    UTF8_CR,
    WINDOWS_CRLF,
    WINDOWS_LF,
    WINDOWS_CR,
    PLAIN,
    BASE64_76,
    BASE64_72;

    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final byte[] CRLF = {'\r', '\n'};

    /** Those that suit a part, by their numbers on the wire. Part 0 is the text and 1 the first attachment. */
    static List<Rendering> of(int part) {
        return part == 0
                ? List.of(UTF8_CRLF, UTF8_LF, UTF8_CR, WINDOWS_CRLF, WINDOWS_LF, WINDOWS_CR)
                : List.of(PLAIN, BASE64_76, BASE64_72);
    }

    Bytes render(Letter letter, int part) {
        Bytes content =
                part == 0 ? Bytes.EMPTY : letter.attachments().get(part - 1).content();
        return switch (this) {
            case UTF8_CRLF -> text(letter, StandardCharsets.UTF_8, "\r\n");
            case UTF8_LF -> text(letter, StandardCharsets.UTF_8, "\n");
            case UTF8_CR -> text(letter, StandardCharsets.UTF_8, "\r");
            case WINDOWS_CRLF -> text(letter, WINDOWS, "\r\n");
            case WINDOWS_LF -> text(letter, WINDOWS, "\n");
            case WINDOWS_CR -> text(letter, WINDOWS, "\r");
            case PLAIN -> content;
            case BASE64_76 -> Bytes.drain(Base64.getMimeEncoder(76, CRLF).encode(content.toBuffer()));
            case BASE64_72 -> Bytes.drain(Base64.getMimeEncoder(72, CRLF).encode(content.toBuffer()));
        };
    }

    private static Bytes text(Letter letter, Charset charset, String lineEnd) {
        byte[] text = letter.body().getBytes(charset);
        byte[] end = lineEnd.getBytes(charset);
        int lines = (int) letter.body().chars().filter(each -> each == '\n').count();
        return Bytes.fill(text.length + lines * (end.length - 1), out -> {
            for (byte each : text) {
                if (each == '\n') {
                    out.put(end);
                } else {
                    out.put(each);
                }
            }
        });
    }
}

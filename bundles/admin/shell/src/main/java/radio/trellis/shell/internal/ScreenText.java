package radio.trellis.shell.internal;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.text.AirText;

/** Turns a station's stream into text that cannot drive a terminal, wherever the frames happen to cut it. */
final class ScreenText {
    private final CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    private Bytes unfinished = Bytes.EMPTY;
    private boolean afterReturn;
    private boolean midLine;

    /** CR, LF and CR LF each become one line feed. Tabs stay, and other control characters become visible. */
    String translate(Bytes received) {
        ByteBuffer in = unfinished.concat(received).toBuffer();
        CharBuffer decoded = CharBuffer.allocate(in.remaining());
        StringBuilder shown = new StringBuilder();
        CoderResult result;
        do {
            result = utf8.decode(in, decoded.clear(), false);
            decoded.flip().codePoints().forEach(character -> show(character, shown));
            if (result.isError()) {
                shown.append(AirText.display(Bytes.of(in.get())));
                afterReturn = false;
                midLine = true;
            }
        } while (result.isError());
        unfinished = Bytes.drain(in);
        return shown.toString();
    }

    /** What is still held back, and a line feed if the last line has none. */
    String finish() {
        String rest = AirText.display(unfinished) + (midLine || !unfinished.isEmpty() ? "\n" : "");
        unfinished = Bytes.EMPTY;
        midLine = false;
        return rest;
    }

    private void show(int character, StringBuilder shown) {
        midLine = character != '\r' && character != '\n';
        if (midLine) {
            shown.append(character == '\t' ? "\t" : AirText.display(Character.toString(character)));
        } else if (character == '\r' || !afterReturn) {
            shown.append('\n');
        }
        afterReturn = character == '\r';
    }
}

package radio.trellis.config.internal;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.file.DurableFiles;
import radio.trellis.api.text.TextFiles;
import radio.trellis.config.internal.ini.IniParser;
import radio.trellis.config.internal.ini.Problems;

/**
 * A file's text, and how its editor saved it.
 *
 * @param text with {@code \n} for every line end
 */
record SavedText(String text, Charset charset, boolean dosLineEnds) {
    static SavedText read(Path file) throws IOException {
        Bytes bytes = TextFiles.readBytes(file);
        return new SavedText(
                TextFiles.decode(bytes),
                TextFiles.charsetOf(bytes),
                bytes.toLatin1().contains("\r"));
    }

    /** A new text for a file, to be saved in the way that the file was. */
    static SavedText replacing(Path file, String text) throws IOException {
        SavedText old = Files.exists(file) ? read(file) : new SavedText("", StandardCharsets.UTF_8, false);
        // The code page was a guess, so bytes that are written back in it lose nothing even if the guess was wrong.
        boolean keepCodePage = old.isGuessed() && old.charset.newEncoder().canEncode(text);
        return new SavedText(text, keepCodePage ? old.charset : StandardCharsets.UTF_8, old.dosLineEnds);
    }

    void write(Path file) throws IOException {
        byte[] bytes = (dosLineEnds ? text.replace("\n", "\r\n") : text).getBytes(charset);
        if (bytes.length > TextFiles.MAX_SIZE) {
            throw new IOException("it would be larger than the limit of 1 MiB");
        }
        DurableFiles.write(file, Bytes.copyOf(bytes));
    }

    /** A file does not say which code page it is in, so the sysop is told of each value that depends on the guess. */
    void warnOfGuesses(Problems problems) {
        if (isGuessed()) {
            IniParser.parse(text, new Problems("")).stream()
                    .flatMap(section -> section.entries().stream())
                    .filter(entry -> entry.value().chars().anyMatch(character -> character > '~'))
                    .forEach(entry -> problems.warning(
                            entry.line(),
                            "the file is not UTF-8, so '" + entry.key() + "' may be misread; save the file as UTF-8"));
        }
    }

    private boolean isGuessed() {
        return !charset.name().startsWith("UTF");
    }
}

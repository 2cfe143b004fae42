package radio.trellis.drats.internal.message;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.TextFiles;

/**
 * A form as any editor saves it.
 *
 * @param warning for the sysop, if its code page had to be guessed
 */
public record SavedForm(Form form, Optional<String> warning) {
    private static final Pattern DECLARED =
            Pattern.compile("\\s*<\\?xml[^>]*encoding\\s*=\\s*['\"](?!(?i)utf)([A-Za-z][\\w.-]*)");
    private static final Pattern FOREIGN_WORD = Pattern.compile("\\w{0,20}\\P{ASCII}[^\\s<]{0,20}");

    public static SavedForm read(Bytes file) throws MalformedException {
        String text = TextFiles.decode(file);
        Optional<String> warning = Optional.empty();
        if (!TextFiles.charsetOf(file).name().startsWith("UTF")) {
            Matcher declared = DECLARED.matcher(text);
            if (!declared.lookingAt()) {
                warning = FOREIGN_WORD
                        .matcher(text)
                        .results()
                        .findFirst()
                        .map(word -> "it is not UTF-8, so it was read as Windows-1252; if '"
                                + AirText.display(word.group()) + "' is wrong, save it as UTF-8 and send it again");
            } else if (Charset.isSupported(declared.group(1))) {
                text = new String(file.toArray(), Charset.forName(declared.group(1)));
            } else {
                throw new MalformedException("its encoding " + declared.group(1) + " is unknown: save it as UTF-8");
            }
        }
        return new SavedForm(Form.parse(Bytes.utf8(text.strip().replaceFirst("^<\\?xml[^>]*>", ""))), warning);
    }
}

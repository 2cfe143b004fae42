package radio.trellis.soak.traffic;

import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.soak.script.Script;
import radio.trellis.soak.world.Site;

/** Post that is written and read in the shell. */
final class SysopPost extends Post {
    private static final Pattern LISTED = Pattern.compile("(?m)^ *(\\d+) .* (L\\p{XDigit}{16})\\b");
    private static final Duration BRISK = Duration.ofMinutes(1);
    private static final int COPIES_KEPT = 10;

    /** Where a letter has its content. FBB forwarding carries no attachments. */
    enum Form {
        ATTACHMENT,
        TEXT
    }

    private final Form form;
    private final Site from;
    private final Site to;
    private final String recipient;
    private final String node;

    SysopPost(Form form, Site from, Site to, String recipient, String node) {
        this.form = form;
        this.from = from;
        this.to = to;
        this.recipient = recipient;
        this.node = node;
    }

    @Override
    String compose(Script script) {
        return form == Form.ATTACHMENT
                ? super.compose(script)
                : Stream.generate(() -> script.word(70) + "\n")
                        .limit(script.scope().random().nextInt(2, 20))
                        .collect(Collectors.joining());
    }

    @Override
    void submit(Script script, String subject, String content) {
        if (script.pace().pause().compareTo(BRISK) < 0) {
            deleteOldCopies();
        }
        Path file = from.write(recipient + ".sent", content);
        String command = form == Form.ATTACHMENT
                ? "mail:send --attach %s %s@%s %s See the file"
                : "mail:send --text %s %s@%s %s";
        from.shell(command.formatted(file, recipient, node, subject));
    }

    @Override
    void emptyMailbox(Script script) {
        LISTED.matcher(to.shell("mail:list " + recipient)).results().forEach(letter -> {
            String number = letter.group(1);
            check(script, letter.group(2), form == Form.ATTACHMENT ? attachmentOf(number) : textOf(number));
            to.shell("mail:delete " + number);
            forget(letter.group(2));
        });
    }

    /** A brisk run ends before any mail expires, so the sender's copies would pass for a leak. */
    private void deleteOldCopies() {
        LISTED.matcher(from.shell("mail:list --count 1000"))
                .results()
                .filter(letter -> letter.group().contains(" " + recipient + "@" + node))
                .skip(COPIES_KEPT)
                .forEach(letter -> from.shell("mail:delete " + letter.group(1)));
    }

    private String attachmentOf(String number) {
        String file = recipient + ".saved";
        to.delete(file);
        to.shell("mail:save " + number + " 1 " + file);
        return to.read(file);
    }

    private String textOf(String number) {
        String shown = to.shell("mail:read " + number);
        return shown.substring(shown.indexOf("\n\n") + 2);
    }
}

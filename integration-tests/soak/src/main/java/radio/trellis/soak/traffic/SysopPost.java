package radio.trellis.soak.traffic;

import java.nio.file.Path;
import java.util.regex.Pattern;
import radio.trellis.soak.script.Script;
import radio.trellis.soak.world.Site;

/** Post that is written and read in the shell. */
final class SysopPost extends Post {
    private static final Pattern LISTED = Pattern.compile("(?m)^ *(\\d+) .* (L\\p{XDigit}{16})\\b");

    private final Site from;
    private final Site to;
    private final String recipient;
    private final String node;

    SysopPost(Site from, Site to, String recipient, String node) {
        this.from = from;
        this.to = to;
        this.recipient = recipient;
        this.node = node;
    }

    @Override
    void submit(Script script, String subject, String attachment) {
        Path file = from.write("attached.bin", attachment);
        from.shell("mail:send --attach " + file + " " + recipient + "@" + node + " " + subject + " See the file");
    }

    @Override
    void emptyMailbox(Script script) {
        LISTED.matcher(to.shell("mail:list " + recipient)).results().forEach(letter -> {
            to.delete("saved.bin");
            to.shell("mail:save " + letter.group(1) + " 1 saved.bin");
            check(script, letter.group(2), to.read("saved.bin"));
            to.shell("mail:delete " + letter.group(1));
            forget(letter.group(2));
        });
    }
}

package radio.trellis.rose.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.text.Table;
import radio.trellis.rose.internal.engine.RoseSwitch;

/** The prompt's {@code ROSE}. */
@Component
public final class RoseCommand implements PromptCommand {
    /** The longest list that is sent over the air. */
    private static final int MAX_ROWS = 100;

    private final RoseComponent rose;

    @Activate
    public RoseCommand(@Reference RoseComponent rose) {
        this.rose = rose;
    }

    @Override
    public String name() {
        return "ROSE";
    }

    @Override
    public String help() {
        return "ROSE ROUTES [address], NEIGHBOURS, USERS or CAUSES. To connect: C rose:ADDRESS/CALL";
    }

    @Override
    public void run(PromptSession session, String arguments) {
        session.reply(rose.<List<String>>call(running -> answer(running, arguments)));
    }

    static List<String> answer(RoseSwitch running, String arguments) {
        String[] words = arguments.toUpperCase(Locale.ROOT).split("\\s+", 2);
        Table table;
        if ("ROUTES".startsWith(words[0])) {
            table = words.length > 1 ? running.routes(words[1]) : running.routes();
        } else if ("NEIGHBOURS".startsWith(words[0]) || words[0].equals("NEIGHBORS")) {
            table = running.neighbours();
        } else if ("USERS".startsWith(words[0]) || words[0].equals("CALLS")) {
            table = running.calls();
        } else if ("CAUSES".startsWith(words[0])) {
            table = running.causes();
        } else {
            throw new IllegalArgumentException("Use ROSE ROUTES [address], NEIGHBOURS, USERS or CAUSES");
        }
        List<String> lines = new ArrayList<>(List.of("ROSE"));
        table.lines().stream().limit(1 + MAX_ROWS).forEach(lines::add);
        if (table.rows().size() > MAX_ROWS) {
            lines.add("and " + (table.rows().size() - MAX_ROWS) + " more");
        }
        return lines;
    }
}

package radio.trellis.soak.traffic;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.soak.script.Line;
import radio.trellis.soak.script.Script;
import radio.trellis.soak.script.Traffic;

/** A user writes a message to themselves, reads it and kills it. */
final class BbsUser implements Traffic {
    private static final String PROMPT = ">\r";
    private static final Pattern SAVED = Pattern.compile("Message (\\d+) saved");

    /** Texts by message number. */
    private final Map<String, String> saved = new TreeMap<>();

    private final Session session;

    BbsUser(Agwpe user) {
        session = new Session(script -> user.call(script).expect(PROMPT), this::visit);
    }

    @Override
    public Set<String> owed() {
        return saved.keySet();
    }

    @Override
    public void open(Script script) {
        session.open(script);
    }

    @Override
    public void round(Script script) {
        session.round(script);
    }

    private void visit(Script script, Line line) {
        String text = "BEGIN\r" + script.word(70) + "\r" + script.word(200) + "\rEND\r";
        line.send("SP Q2BBS\rSoak\r" + text + "/EX\r").expect("saved", answer -> {
            Matcher number = SAVED.matcher(answer);
            if (!number.find()) {
                throw new AssertionError("the BBS said " + answer);
            }
            saved.put(number.group(1), text);
        });
        line.expect(PROMPT);
        script.then(() -> saved.forEach((number, written) -> {
            line.send("R " + number + "\r").expect(PROMPT, shown -> {
                script.same("message " + number, written, shown.replaceFirst("(?s).*(BEGIN.*END\r).*", "$1"));
                saved.remove(number);
            });
            line.send("K " + number + "\r").expect(PROMPT);
        }));
    }
}

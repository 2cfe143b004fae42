package radio.trellis.fuzz;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import radio.trellis.api.config.ConfigFile;
import radio.trellis.api.config.Outcome;
import radio.trellis.config.internal.ini.Heading;
import radio.trellis.config.internal.ini.IniEditor;
import radio.trellis.config.internal.ini.IniParser;
import radio.trellis.config.internal.ini.Problems;

/** A trellis.conf that is parsed and edited in memory, and never applied. */
final class ConfigText implements ConfigFile {
    static final String FIRST = "[node]\ncall = N0NOD\n[beacon id]\ntext = x\n[digipeater]\nsmart = vhf\n";

    private String text = FIRST;

    @Override
    public String text() {
        return text;
    }

    @Override
    public Outcome preview(String other) {
        Problems problems = new Problems("trellis.conf");
        IniParser.parse(other, problems);
        return problems.outcome(List.of());
    }

    @Override
    public Outcome reload() {
        return preview(text);
    }

    @Override
    public Outcome check(Path file) {
        throw new UnsupportedOperationException();
    }

    @Override
    public Outcome replace(String other) {
        Outcome outcome = preview(other);
        text = outcome.succeeded() ? other : text;
        return outcome;
    }

    @Override
    public Outcome set(String section, Map<String, String> values) {
        Heading heading = Heading.of(section);
        String edited = IniEditor.add(text, heading);
        for (Map.Entry<String, String> value : values.entrySet()) {
            edited = IniEditor.set(edited, heading, value.getKey(), value.getValue());
        }
        return replace(edited);
    }

    @Override
    public Outcome unset(String section, String key) {
        return replace(IniEditor.unset(text, Heading.of(section), key));
    }

    @Override
    public Outcome remove(String section) {
        return replace(IniEditor.remove(text, Heading.of(section)));
    }
}

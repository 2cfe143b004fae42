package radio.trellis.config.internal.plan;

import java.util.List;
import radio.trellis.config.internal.ini.Heading;
import radio.trellis.config.internal.schema.Key;
import radio.trellis.config.internal.schema.Schema;

/**
 * What a file asks for.
 *
 * @param settings those of every section that has no error
 * @param skipped the sections whose plugin is absent or stopped
 */
public record Plan(List<Setting> settings, List<Skipped> skipped) {
    public record Skipped(String pid, Heading heading) {}

    public boolean holdsSecrets(Schema schema) {
        return schema.forms().stream()
                .anyMatch(form -> form.keys().stream().filter(Key::isSecret).anyMatch(key -> gives(form.pid(), key)));
    }

    private boolean gives(String pid, Key key) {
        return settings.stream()
                .anyMatch(setting ->
                        setting.pid().equals(pid) && setting.properties().containsKey(key.id()));
    }

    /** Whether a configuration that is in place should stay, for when its plugin comes back. */
    public boolean spares(Setting setting) {
        return skipped.stream()
                .anyMatch(section -> section.heading().toString().equalsIgnoreCase(setting.heading())
                        && (setting.pid().equals(section.pid()) || setting.pid().equals(section.pid() + Schema.NAMED)));
    }
}

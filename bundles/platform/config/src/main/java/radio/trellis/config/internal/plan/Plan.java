package radio.trellis.config.internal.plan;

import java.util.List;
import java.util.Set;

/**
 * What a file asks for.
 *
 * @param settings those of every section that has no error
 * @param skipped the PIDs that sections are waiting for, since their plugin is absent or stopped
 */
public record Plan(List<Setting> settings, Set<String> skipped) {
    /** Whether a configuration that is in place should stay, although the plan has no setting for it. */
    public boolean spares(Setting setting) {
        return skipped.contains(setting.pid()) || skipped.contains(setting.pid().replaceFirst("\\.named$", ""));
    }
}

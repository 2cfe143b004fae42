package radio.trellis.config.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.config.internal.plan.Difference;
import radio.trellis.config.internal.plan.Setting;
import radio.trellis.config.internal.schema.Form;
import radio.trellis.config.internal.schema.MetatypeReader;
import radio.trellis.config.internal.schema.Schema;

/** The plugins of node.xml, and a Configuration Admin that records what it is told. */
final class FakePlatform implements Platform {
    final Set<String> removed = new HashSet<>();
    final Set<String> stopped = new HashSet<>();
    final Map<String, SectionCheck> checks = new HashMap<>();
    final List<String> steps = new ArrayList<>();

    private final Map<String, Setting> settings = new TreeMap<>();
    private final List<Form> forms;

    FakePlatform() {
        try {
            forms = new MetatypeReader().read("sample", true, List.of(FakePlatform.class.getResource("/node.xml")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The properties of a configuration; null if there is none. */
    Map<String, Object> properties(String id) {
        return settings.containsKey(id) ? settings.get(id).properties() : null;
    }

    @Override
    public Schema schema() {
        return new Schema(forms.stream()
                .filter(form -> !removed.contains(form.pid()))
                .map(form -> new Form(
                        form.pid(),
                        form.factory(),
                        form.plugin(),
                        !stopped.contains(form.pid()),
                        form.description(),
                        form.keys()))
                .toList());
    }

    @Override
    public List<SectionCheck> checks(String pid) {
        return Stream.ofNullable(checks.get(pid)).toList();
    }

    @Override
    public List<Setting> current() {
        return List.copyOf(settings.values());
    }

    @Override
    public List<String> apply(Difference difference) {
        for (Setting setting : difference.removed()) {
            settings.remove(setting.id());
            steps.add("remove " + setting.id());
        }
        for (Setting setting : difference.updated()) {
            settings.put(setting.id(), setting);
            steps.add("put " + setting.id());
        }
        return List.of();
    }

    @Override
    public void releaseAbandoned() {
        steps.add("release");
    }
}

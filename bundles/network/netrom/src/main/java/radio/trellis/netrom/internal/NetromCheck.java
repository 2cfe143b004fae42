package radio.trellis.netrom.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** Checks the lists of {@code [netrom]}, and the ports that they name. */
@Component(property = SectionCheck.PID + "=" + NetromConfig.PID)
public final class NetromCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        List<String> defined = section.all("port").stream()
                .map(port -> port.name().toLowerCase(Locale.ROOT))
                .toList();
        List<String> used = new ArrayList<>();
        each(section, "ports", item -> {
            String port = ConfigItems.port(item).getKey();
            if (used.contains(port)) {
                throw new IllegalArgumentException("port '" + port + "' is listed twice");
            }
            used.add(port);
            require(port, defined, "a [port] section");
        });
        String listed = "in this section's ports";
        each(section, "applications", ConfigItems::application);
        each(
                section,
                "neighbours",
                item -> require(ConfigItems.neighbour(item).id().port(), used, listed));
        each(
                section,
                "routes",
                item -> require(ConfigItems.route(item).neighbour().port(), used, listed));
        each(section, "blocked", item -> ConfigItems.block(item).port().ifPresent(port -> require(port, used, listed)));
    }

    private static void require(String port, List<String> known, String where) {
        if (!known.contains(port)) {
            throw new IllegalArgumentException(
                    "'" + port + "' is not " + where + "; there are: " + String.join(", ", known));
        }
    }

    private static void each(Section section, String key, Consumer<String> check) {
        for (String item : section.list(key)) {
            try {
                check.accept(item);
            } catch (IllegalArgumentException e) {
                section.reject(key, String.valueOf(e.getMessage()));
            }
        }
    }
}

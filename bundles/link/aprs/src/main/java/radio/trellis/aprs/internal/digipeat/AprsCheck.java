package radio.trellis.aprs.internal.digipeat;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.time.Durations;

/** The rules of {@code [aprs]} that its Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + AprsComponent.PID)
public final class AprsCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        checkList(section, "prefixes", items -> PathRules.parsePrefixes(items, 1));
        checkList(section, "aliases", PathRules::parseAliases);
        checkList(section, "cross-band", items -> items.forEach(item -> checkCrossBand(section, item)));
        Duration viscous = section.value("viscous-delay").map(Durations::parse).orElse(Duration.ZERO);
        if (section.value("max-delay")
                .map(Durations::parse)
                .filter(longest -> longest.compareTo(viscous) <= 0)
                .isPresent()) {
            section.reject("max-delay", "this must be longer than viscous-delay, or nothing would be repeated");
        }
    }

    private static void checkCrossBand(Section section, String item) {
        List<String> listed = section.list("ports");
        List<String> served = listed.isEmpty()
                ? section.all("port").stream().map(Section::name).toList()
                : listed;
        AprsSettings.CrossBand crossBand = AprsSettings.CrossBand.parse(item);
        for (String port : List.of(crossBand.from(), crossBand.to())) {
            if (served.stream().noneMatch(port::equalsIgnoreCase)) {
                throw new IllegalArgumentException(
                        "'" + port + "' is not among this digipeater's ports: " + String.join(", ", served));
            }
        }
    }

    private static void checkList(Section section, String key, Consumer<List<String>> parser) {
        try {
            parser.accept(section.list(key));
        } catch (IllegalArgumentException e) {
            section.reject(key, String.valueOf(e.getMessage()));
        }
    }
}

package radio.trellis.rose.internal;

import java.util.Comparator;
import java.util.List;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;

/** A {@code [rose-neighbour NAME]} section. */
@Component(
        service = NeighbourSection.class,
        configurationPid = NeighbourSection.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = NeighbourSection.Config.class, factory = true)
public final class NeighbourSection {
    static final String PID = "trellis.rose-neighbour";

    @ObjectClassDefinition(name = "rose-neighbour", description = "Another ROSE switch, and what lies behind it.")
    public @interface Config {
        String sectionName();

        int sectionNumber();

        @AttributeDefinition(name = Format.PORT, description = "Where it is heard.")
        String port();

        @AttributeDefinition(name = Format.CALLSIGN, description = "Its callsign for trunks.")
        String call();

        @AttributeDefinition(name = Format.CALLSIGN, description = "Digipeaters on the way to it.")
        String[] via() default {};

        @AttributeDefinition(description = "The addresses that it leads to, each by its first 1 to 10 digits.")
        String[] routes() default {};

        @AttributeDefinition(
                description = "Keeps the trunk up with no call on it. Linux opens no trunk for a call in transit.")
        boolean keepOpen() default false;
    }

    private final int number;
    private final Neighbour neighbour;

    @Activate
    public NeighbourSection(Config config) {
        number = config.sectionNumber();
        neighbour = new Neighbour(
                config.sectionName(),
                config.port(),
                Callsign.parse(config.call()),
                RoseSettings.callsigns(config.via()),
                RoseSettings.items(config.routes()),
                config.keepOpen());
    }

    static List<Neighbour> inOrder(List<NeighbourSection> sections) {
        return sections.stream()
                .sorted(Comparator.comparingInt(section -> section.number))
                .map(section -> section.neighbour)
                .toList();
    }
}

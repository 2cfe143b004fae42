package radio.trellis.ax25.internal;

import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;
import radio.trellis.api.config.Sections;

/** An {@code [ax25 PORT]} section. It holds only the keys that were typed, so the rest come from {@code [ax25]}. */
@Component(
        service = PortSection.class,
        configurationPid = "trellis.ax25.named",
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = PortSection.Config.class, factory = true)
public final class PortSection {
    @ObjectClassDefinition(name = "ax25", description = "Overrides [ax25] for one port.")
    public interface Config extends Keys {
        @AttributeDefinition(name = Format.PORT)
        String sectionName();
    }

    private final Map<String, Object> typed;

    @Activate
    public PortSection(Map<String, Object> typed) {
        this.typed = typed;
    }

    String port() {
        return String.valueOf(typed.get(Sections.NAME));
    }

    LinkSettings over(LinkSettings common) {
        return common.with(typed);
    }
}

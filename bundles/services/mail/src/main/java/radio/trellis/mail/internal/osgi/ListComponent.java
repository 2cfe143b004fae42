package radio.trellis.mail.internal.osgi;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.mail.MailAddress;

/** A {@code [mail-list NAME]} section. */
@Component(
        service = ListComponent.class,
        configurationPid = ListComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = ListComponent.Config.class, factory = true)
public final class ListComponent {
    static final String PID = "trellis.mail-list";

    @ObjectClassDefinition(name = "mail-list", description = "A name whose mail goes to each of its members.")
    public @interface Config {
        String sectionName();

        @AttributeDefinition(description = "Mail addresses, or the names of other lists.")
        String[] members();
    }

    private final String name;
    private final List<MailAddress> members;

    @Activate
    public ListComponent(Config config) {
        name = config.sectionName().toUpperCase(Locale.ROOT);
        members = Stream.of(config.members()).map(MailAddress::parse).toList();
    }

    String name() {
        return name;
    }

    List<MailAddress> members() {
        return members;
    }
}

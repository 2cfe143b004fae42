package radio.trellis.agwpe.internal.server;

import org.osgi.service.component.annotations.Component;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.connection.AllowList;

/** A server that others can reach needs an {@code allow} list or a login. */
@Component(property = SectionCheck.PID + "=" + ServerComponent.PID)
public final class ServerCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        Login.check(section);
        AllowList.check(section, !section.value("password").orElse("").isEmpty());
    }
}

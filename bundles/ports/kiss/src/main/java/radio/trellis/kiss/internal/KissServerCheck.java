package radio.trellis.kiss.internal;

import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.connection.AllowList;

/** KISS has no login, so a server that others can reach needs an {@code allow} list. */
@Component(property = SectionCheck.PID + "=" + KissServerComponent.PID)
public final class KissServerCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        AllowList.check(section, false);
        section.all("kiss-server").stream()
                .takeWhile(other -> !other.name().equalsIgnoreCase(section.name()))
                .filter(earlier -> listen(earlier).equals(listen(section)))
                .forEach(earlier -> section.reject(
                        "listen",
                        "[kiss-server " + earlier.name() + "] already listens there; give each its own TCP port"));
    }

    private static Optional<Endpoint> listen(Section section) {
        try {
            return section.value("listen").map(Endpoint::parse);
        } catch (IllegalArgumentException e) {
            // That section gets an error of its own.
            return Optional.empty();
        }
    }
}

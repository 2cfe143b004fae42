package radio.trellis.kiss.internal;

import org.osgi.service.component.annotations.Component;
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
                .filter(earlier -> earlier.value("listen").equals(section.value("listen")))
                .forEach(earlier -> section.reject(
                        "listen",
                        "[kiss-server " + earlier.name() + "] already listens there; give each its own TCP port"));
    }
}

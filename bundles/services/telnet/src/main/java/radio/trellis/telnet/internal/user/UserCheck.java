package radio.trellis.telnet.internal.user;

import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** Catches a hash that was damaged in copying. */
@Component(property = SectionCheck.PID + "=" + UserComponent.PID)
public final class UserCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        if (!section.value("password").map(Passwords::isUsable).orElse(true)) {
            section.reject(
                    "password", "this begins like a hash but is not a whole one; set it again with user:password");
        }
    }
}

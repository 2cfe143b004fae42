package radio.trellis.rose.internal;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.rose.internal.wire.RoseAddress;

/** The rules of {@code [rose]} that Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + RoseConfig.PID)
public final class RoseCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        try {
            section.value("address").ifPresent(RoseAddress::new);
        } catch (IllegalArgumentException e) {
            section.reject("address", String.valueOf(e.getMessage()));
        }
        Set<Callsign> used = new HashSet<>();
        for (String key : List.of("call", "user-call", "ip-call")) {
            section.value(key).flatMap(Callsign::tryParse).ifPresent(call -> {
                if (!used.add(call)) {
                    section.reject(key, "users choose a mode by callsign, so " + call + " cannot stand for two");
                } else if (!key.equals("call") && section.list("user-ports").isEmpty()) {
                    section.reject(key, "no user can reach " + call + " until user-ports names a port");
                }
            });
        }
    }
}

package radio.trellis.loopback.internal;

import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** Loopback ports come alone or in pairs. */
@Component(property = SectionCheck.PID + "=" + LoopbackComponent.PID)
public final class PartnerCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        String partner = section.value("partner").orElse("");
        if (partner.isEmpty()) {
            return;
        }
        for (Section other : section.all("port")) {
            String theirs = other.value("partner").orElse("");
            if (other.name().equalsIgnoreCase(partner)) {
                if (!other.value("driver").orElse("").equalsIgnoreCase("loopback")) {
                    section.reject("partner", "port " + partner + " must have driver = loopback too");
                } else if (!theirs.isEmpty() && !theirs.equalsIgnoreCase(section.name())) {
                    section.reject("partner", "port " + partner + " already has the partner " + theirs);
                }
            } else if (theirs.equalsIgnoreCase(partner) && !other.name().equalsIgnoreCase(section.name())) {
                section.reject("partner", "port " + partner + " is also the partner of " + other.name());
            }
        }
    }
}

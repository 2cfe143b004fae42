package radio.trellis.beacon.internal;

import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** Keeps the text of {@code [id]} within one frame. */
@Component(property = SectionCheck.PID + "=" + IdComponent.PID)
public final class IdCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        BeaconCheck.checkText(section, 0);
    }
}

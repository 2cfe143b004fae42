package radio.trellis.bbs.internal;

import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;

/** Without mail there is no BBS, and its section would do nothing without a word. */
@Component(property = SectionCheck.PID + "=trellis.bbs")
public final class BbsCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        if (section.all("mail").isEmpty()) {
            section.reject("name", "[bbs] needs a [mail] section, whose call it answers on");
        }
    }
}

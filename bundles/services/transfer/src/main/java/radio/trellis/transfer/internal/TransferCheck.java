package radio.trellis.transfer.internal;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import radio.trellis.api.config.Section;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.user.Callers;

/** The rules of {@code [transfer]} that its Metatype cannot state. */
@Component(property = SectionCheck.PID + "=" + TransferComponent.PID)
public final class TransferCheck implements SectionCheck {
    @Override
    public void check(Section section) {
        AllowList.check(section, false);
        List.of("read", "write", "delete", "mail").forEach(key -> Callers.check(section, key));
    }
}

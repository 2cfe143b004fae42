package radio.trellis.prompt.internal;

import java.io.IOException;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import radio.trellis.api.service.Home;
import radio.trellis.api.text.Table;

/** The prompt's Gogo commands. */
@Component(
        service = PromptShell.class,
        property = {"osgi.command.scope=prompt", "osgi.command.function=codes"})
public final class PromptShell {
    private final OneTimeCodes codes;

    @Activate
    public PromptShell(@Reference Home home) {
        this.codes = new OneTimeCodes(home);
    }

    @Descriptor("Makes a new list of one-time codes for LOGIN, and voids the old one. It is shown only this once.")
    public Table codes() throws IOException {
        Table table = new Table("Number", "Code");
        for (String code : codes.renew()) {
            table.add(table.rows().size() + 1, code.replaceAll("(.{4})(?=.)", "$1 "));
        }
        return table;
    }
}

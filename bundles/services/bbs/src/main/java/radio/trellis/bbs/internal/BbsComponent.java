package radio.trellis.bbs.internal;

import java.time.Duration;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.Table;
import radio.trellis.api.user.Levels;

/** Runs whenever there is mail. The {@code [bbs]} section only changes its limits. */
@Component(
        service = {PromptCommand.class, BbsComponent.class},
        immediate = true,
        configurationPid = "trellis.bbs",
        property = {
            "osgi.command.scope=bbs",
            "osgi.command.function=users",
            "osgi.command.function=files",
            "osgi.command.function=delete"
        })
@Designate(ocd = BbsComponent.Config.class)
public final class BbsComponent implements PromptCommand {
    @ObjectClassDefinition(name = "bbs", description = "The BBS, which answers on the callsign of [mail].")
    public @interface Config {
        @AttributeDefinition(min = "1", max = "1000", description = "How many callers at once.")
        int maxUsers() default Settings.MAX_USERS;

        @AttributeDefinition(name = Format.DURATION, min = "10000", description = "How long a user may be silent.")
        long idle() default Settings.IDLE_MILLIS;

        @AttributeDefinition(min = "1", max = "4194304", description = "The most bytes in a file, up or down.")
        int maxFileSize() default Settings.MAX_FILE_SIZE;

        @AttributeDefinition(min = "0", max = "4096", description = "The most MiB of all uploads; 0 takes none.")
        int maxUploads() default Settings.MAX_UPLOADS_MIB;
    }

    private final Running<Bbs> running;
    private final Address address;

    @Activate
    public BbsComponent(@Reference Node node, @Reference Home home, @Reference Mail mail, Config config) {
        Settings settings = new Settings(
                home,
                config.maxUsers(),
                Duration.ofMillis(config.idle()),
                config.maxFileSize(),
                (long) config.maxUploads() << 20);
        running = node.startApplication("bbs", scope -> new Bbs(scope, settings, mail));
        address = running.call(Bbs::address);
    }

    @Deactivate
    void stop() {
        running.close();
    }

    @Descriptor("Show who is on the BBS")
    public Table users() {
        return running.call(Bbs::users);
    }

    @Descriptor("Show the BBS's file area")
    public Table files() {
        return FileCommands.table(running.call(bbs -> bbs.files().list()));
    }

    @Descriptor("Delete a file from the BBS's file area")
    public String delete(@Descriptor("its name in bbs:files") String name) {
        return running.call(bbs -> {
            bbs.files().remove(bbs.files().get(name));
            return "Deleted";
        });
    }

    @Override
    public String name() {
        return "BBS";
    }

    @Override
    public String help() {
        return "BBS [S]: connects to the mailbox; with S, you return here afterwards";
    }

    @Override
    public int level() {
        return Levels.USER;
    }

    @Override
    public void run(PromptSession session, String arguments) {
        session.connect(address, arguments.matches("(?i)s(tay)?"));
    }
}

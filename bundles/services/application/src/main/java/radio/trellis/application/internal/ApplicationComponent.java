package radio.trellis.application.internal;

import java.util.Locale;
import java.util.Optional;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.osgi.service.metatype.annotations.Option;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.Address;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.api.terminal.Dialect;
import radio.trellis.api.text.Table;

/** An {@code [application NAME]} section, which is also the prompt's command {@code NAME}. */
@Component(
        service = {PromptCommand.class, ApplicationComponent.class},
        immediate = true,
        configurationPid = ApplicationComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = ApplicationComponent.Config.class, factory = true)
public final class ApplicationComponent implements PromptCommand {
    static final String PID = "trellis.application";

    @ObjectClassDefinition(
            name = "application",
            description = "A TCP service or a program, reached by a callsign and by its name at the node prompt.")
    public @interface Config {
        String sectionName();

        @AttributeDefinition(
                name = Format.OWN_CALLSIGN,
                description =
                        "Where it answers, on every port and network. With none, it is reached only from the prompt.")
        String call() default "";

        @AttributeDefinition(name = Format.ADDRESS, description = "The TCP service, such as tcp:127.0.0.1:7300.")
        String address() default "";

        @AttributeDefinition(
                description =
                        "Or a program and its arguments, started for each caller with no shell. It talks on standard input and output.")
        String command() default "";

        @AttributeDefinition(description = "Shown by ? NAME.")
        String description() default "";

        @AttributeDefinition(description = "Whether the first line that it reads is the caller's callsign.")
        boolean sendCall() default true;

        @AttributeDefinition(
                options = {
                    @Option(value = "auto"),
                    @Option(value = "lf"),
                    @Option(value = "crlf"),
                    @Option(value = "telnet"),
                    @Option(value = "raw")
                },
                description =
                        "How it ends lines; raw passes every byte unchanged. Auto is lf for a command and crlf for an address.")
        String lineEnds() default "auto";

        @AttributeDefinition(min = "1", max = "4000", description = "How many callers at once.")
        int maxCallers() default Settings.MAX_CALLERS;
    }

    private final Config config;
    private final Settings settings;
    private final Running<Attachment> running;

    @Activate
    public ApplicationComponent(@Reference Node node, Config config) {
        this.config = config;
        Optional<Address> address =
                Optional.of(config.address()).filter(typed -> !typed.isEmpty()).map(Address::parse);
        Dialect usual = address.isPresent() ? Dialect.CRLF : Dialect.LF;
        Settings read = new Settings(
                config.sectionName().toUpperCase(Locale.ROOT),
                Callsign.tryParse(config.call()),
                address,
                Settings.words(config.command()),
                config.lineEnds().equals("auto")
                        ? usual
                        : Dialect.valueOf(config.lineEnds().toUpperCase(Locale.ROOT)),
                config.sendCall(),
                config.maxCallers());
        this.settings = read;
        this.running =
                node.startApplication("application " + config.sectionName(), scope -> new Attachment(scope, read));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    @Override
    public String name() {
        return settings.name();
    }

    @Override
    public String help() {
        return name() + " [S]: " + (config.description().isEmpty() ? "connects to it" : config.description());
    }

    @Override
    public void run(PromptSession session, String arguments) {
        boolean stay = arguments.equalsIgnoreCase("S") || arguments.equalsIgnoreCase("STAY");
        if (!stay && !arguments.isEmpty()) {
            throw new IllegalArgumentException(help());
        }
        session.connect(settings.local(), stay);
    }

    void addTo(Table table) {
        table.add(name(), config.call(), running.call(Attachment::callers), config.address() + config.command());
    }
}

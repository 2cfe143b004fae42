package radio.trellis.prompt.internal;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.prompt.PromptCommand;
import radio.trellis.api.prompt.PromptSession;

/** An {@code [alias NAME]} section: a command that stands for a longer one. */
@Component(configurationPid = AliasComponent.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = AliasComponent.Config.class, factory = true)
public final class AliasComponent implements PromptCommand {
    static final String PID = "trellis.alias";

    @ObjectClassDefinition(name = "alias", description = "A command of the node prompt that stands for another.")
    public @interface Config {
        String sectionName();

        @AttributeDefinition(
                description = "What it runs, such as C uhf N0BBS. Whatever the caller types after the alias is added.")
        String command();

        @AttributeDefinition(description = "Shown by ? NAME.")
        String description() default "";
    }

    private final Config config;

    @Activate
    public AliasComponent(Config config) {
        this.config = config;
    }

    @Override
    public String name() {
        return Words.upper(config.sectionName());
    }

    @Override
    public String help() {
        return name() + ": " + (config.description().isEmpty() ? config.command() : config.description());
    }

    @Override
    public void run(PromptSession session, String arguments) {
        session.execute(config.command() + " " + arguments);
    }
}

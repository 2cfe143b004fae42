package radio.trellis.telnet.internal.user;

import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.AttributeType;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.config.Format;
import radio.trellis.api.user.Levels;
import radio.trellis.api.user.User;

/** A {@code [user CALL]} section. */
@Component(
        service = User.class,
        configurationPid = UserComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = UserComponent.Config.class, factory = true)
public final class UserComponent extends Account {
    static final String PID = "trellis.user";

    @ObjectClassDefinition(name = "user", description = "Somebody who may log in, by telnet or to another service.")
    public @interface Config {
        @AttributeDefinition(name = Format.CALLSIGN)
        String sectionName();

        @AttributeDefinition(
                type = AttributeType.PASSWORD,
                max = "128",
                description = "As it is typed, or a hash as user:add and user:password write it.")
        String password();

        @AttributeDefinition(
                min = "0",
                max = "255",
                description = "The security level: 0 may look, 8 may connect onward, 255 is the sysop.")
        int level() default Levels.USER;
    }

    @Activate
    public UserComponent(Config config) {
        super(Callsign.parse(config.sectionName()), config.password(), config.level());
    }
}

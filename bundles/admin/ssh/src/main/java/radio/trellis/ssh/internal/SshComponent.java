package radio.trellis.ssh.internal;

import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;

/** The {@code [ssh]} section. Without one, no class of this bundle is loaded. */
@Component(
        service = SshComponent.class,
        immediate = true,
        configurationPid = "trellis.ssh",
        configurationPolicy = ConfigurationPolicy.REQUIRE,
        property = {"osgi.command.scope=ssh", "osgi.command.function=keys"})
@Designate(ocd = SshComponent.Config.class)
public final class SshComponent {
    @ObjectClassDefinition(name = "ssh", description = "The sysop's shell over SSH, by key only.")
    public @interface Config {
        @AttributeDefinition(name = Format.ENDPOINT, description = "Where to listen.")
        String listen() default "127.0.0.1:8022";

        @AttributeDefinition(description = "The file of public keys that may log in, starting from the node's home.")
        String authorizedKeys() default "authorized_keys";
    }

    private final Running<SshService> running;

    @Activate
    public SshComponent(@Reference Node node, @Reference Home home, Config config) {
        Endpoint listen = Endpoint.parse(config.listen());
        AuthorizedKeys keys = new AuthorizedKeys(home.root().resolve(config.authorizedKeys()));
        running = node.startApplication("ssh", scope -> new SshService(scope, listen, keys, home));
    }

    @Deactivate
    void stop() {
        running.close();
    }

    @Descriptor("Show the fingerprints of the node's SSH key and of those that may log in")
    public String keys() {
        return running.call(SshService::describeKeys);
    }
}

package radio.trellis.dstar.internal.osgi;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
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
import radio.trellis.api.service.Node;
import radio.trellis.api.service.Running;
import radio.trellis.dstar.internal.link.DExtra;
import radio.trellis.dstar.internal.link.DPlus;
import radio.trellis.dstar.internal.link.Dcs;
import radio.trellis.dstar.internal.link.LinkProtocol;
import radio.trellis.dstar.internal.link.LinkReflector;
import radio.trellis.dstar.internal.link.LinkServer;
import radio.trellis.dstar.internal.wire.Calls;

/** The {@code [dextra]} section. */
@Component(
        service = Part.class,
        immediate = true,
        configurationPid = DextraComponent.PID,
        configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = DextraComponent.Config.class)
public final class DextraComponent implements Part {
    static final String PID = "trellis.dextra";

    @ObjectClassDefinition(
            name = "dextra",
            description = "A D-STAR reflector for existing gateways, hotspots and dongles.")
    public @interface Config {
        @AttributeDefinition(description = "The reflector's name, such as XRF999.")
        String call();

        @AttributeDefinition(name = Format.ENDPOINT, description = "Where to listen for DExtra.")
        String listen() default "127.0.0.1:30001";

        @AttributeDefinition(
                required = false,
                name = Format.ENDPOINT,
                description = "Where to listen for DCS, if at all. Its usual port is 30051.")
        String dcsListen() default "";

        @AttributeDefinition(
                required = false,
                name = Format.ENDPOINT,
                description = "Where to listen for DPlus, if at all. Its usual port is 20001.")
        String dplusListen() default "";

        @AttributeDefinition(description = "The letters of its modules.")
        String[] modules() default {"A", "B", "C", "D"};

        @AttributeDefinition(required = false, description = "Callsigns that may neither link nor talk.")
        String[] blocked() default {};

        @AttributeDefinition(min = "1", max = "5000", description = "How many links at once, for each protocol.")
        int maxLinks() default 1000;
    }

    private final Set<String> blocked;
    private final Running<LinkReflector> running;

    @Activate
    public DextraComponent(@Reference Node node, Config config) {
        blocked = Items.calls(config.blocked());
        LinkServer.Rules rules = new LinkServer.Rules(
                Calls.parse(config.call()),
                Items.modules(config.modules()),
                blocked,
                config.maxLinks(),
                address -> true);
        Map<LinkProtocol, Endpoint> listeners = new LinkedHashMap<>();
        listeners.put(new DExtra(), Endpoint.parse(config.listen()));
        if (!config.dcsListen().isEmpty()) {
            listeners.put(new Dcs(), Endpoint.parse(config.dcsListen()));
        }
        if (!config.dplusListen().isEmpty()) {
            listeners.put(new DPlus(), Endpoint.parse(config.dplusListen()));
        }
        running = node.startApplication("dextra", scope -> new LinkReflector(scope, rules, listeners));
    }

    @Deactivate
    public void stop() {
        running.close();
    }

    @Override
    public String section() {
        return "dextra";
    }

    @Override
    public Set<String> blocked() {
        return blocked;
    }

    @Override
    public Running<LinkReflector> running() {
        return running;
    }
}

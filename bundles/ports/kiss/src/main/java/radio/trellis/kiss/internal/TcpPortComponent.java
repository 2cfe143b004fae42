package radio.trellis.kiss.internal;

import java.util.Map;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.connection.Address;

/** A {@code [port]} with {@code driver = kiss-tcp}. */
@Component(configurationPid = TcpPortComponent.PID, configurationPolicy = ConfigurationPolicy.REQUIRE)
@Designate(ocd = TcpPortComponent.Config.class, factory = true)
public final class TcpPortComponent {
    static final String PID = "trellis.port.kiss-tcp";

    private static final int BUFFER = 0;

    @ObjectClassDefinition(name = "kiss-tcp", description = "A KISS TNC or software modem that is reached over TCP.")
    public interface Config extends TncKeys {
        @AttributeDefinition(name = Format.ENDPOINT, description = "Where the TNC listens, such as 127.0.0.1:8001.")
        String address();

        @AttributeDefinition(defaultValue = "" + BUFFER, min = "0", max = "1048576", description = BUFFER_MEANING)
        int tncBuffer();
    }

    private final Tncs tncs;
    private final String port;

    @Activate
    public TcpPortComponent(@Reference Tncs tncs, Map<String, Object> keys) {
        this.tncs = tncs;
        this.port = KissSettings.portOf(keys);
        change(keys);
    }

    /** In one step, or a TNC that other ports keep running would find this channel unused for a moment. */
    @Modified
    void change(Map<String, Object> keys) {
        Endpoint tnc =
                Endpoint.parse(KissSettings.get(keys, "address", String.class).orElseThrow());
        tncs.put(KissSettings.read(keys, Address.tcp(tnc), BUFFER));
    }

    @Deactivate
    void stop() {
        tncs.remove(port);
    }
}

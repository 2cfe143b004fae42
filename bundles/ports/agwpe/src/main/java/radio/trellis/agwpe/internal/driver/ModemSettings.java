package radio.trellis.agwpe.internal.driver;

import java.util.Optional;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Endpoint;

/** A port on an AGWPE server. Ports that share an address also share the login. */
public record ModemSettings(String port, Endpoint address, int channel, Optional<Login> login) {
    public static ModemSettings defaults(String port, Endpoint address) {
        return new ModemSettings(port, address, 0, Optional.empty());
    }
}

package radio.trellis.transfer.internal;

import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.service.Home;
import radio.trellis.api.user.Callers;
import radio.trellis.transfer.internal.serve.Access;

/** What the transfer service runs with. */
public record Settings(Callsign call, Home home, Optional<Endpoint> listen, AllowList allow, Access access) {
    public static Settings of(TransferConfig config, Home home) {
        return new Settings(
                Callsign.parse(config.call()),
                home,
                Optional.of(config.listen()).filter(text -> !text.isEmpty()).map(Endpoint::parse),
                AllowList.parse(List.of(config.allow())),
                new Access(
                        Callers.parse(List.of(config.read())),
                        Callers.parse(List.of(config.write())),
                        Callers.parse(List.of(config.delete())),
                        Callers.parse(List.of(config.mail())),
                        (long) config.maxFileMib() << 20,
                        (long) config.maxAreaMib() << 20));
    }
}

package radio.trellis.netrom.internal;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.netrom.internal.inp3.Inp3Settings;
import radio.trellis.netrom.internal.routing.RoutingPolicy;
import radio.trellis.netrom.internal.transport.TransportSettings;

/** The {@code [netrom]} section. */
public record NetromSettings(
        RoutingPolicy routing, Duration broadcastInterval, Inp3Settings inp3, TransportSettings transport) {
    private static final int MILLIS_PER_INP3_UNIT = 10;

    public static NetromSettings of(Callsign call, String alias, NetromConfig config) {
        Map<String, Integer> ports = new LinkedHashMap<>();
        each(config.ports(), ConfigItems::port).forEach(port -> ports.put(port.getKey(), port.getValue()));
        RoutingPolicy routing = new RoutingPolicy(
                new RoutingPolicy.OwnNode(alias, call, 255),
                each(config.applications(), ConfigItems::application),
                Collections.unmodifiableMap(ports),
                each(config.neighbours(), ConfigItems::neighbour),
                each(config.routes(), ConfigItems::route),
                each(config.blocked(), ConfigItems::block),
                config.minQuality(),
                config.obsolescence(),
                Math.min(config.minObsolescence(), config.obsolescence() - 1),
                config.maxNodes());
        return new NetromSettings(
                routing,
                Duration.ofMillis(config.broadcast()),
                new Inp3Settings(
                        config.inp3(),
                        (int) (config.maxTime() / MILLIS_PER_INP3_UNIT),
                        config.maxHops(),
                        Duration.ofMillis(config.probe())),
                new TransportSettings(
                        config.ttl(),
                        config.window(),
                        Duration.ofMillis(config.timeout()),
                        config.retries(),
                        Duration.ofMillis(config.ackDelay()),
                        Duration.ofMillis(config.idle()),
                        config.compress()));
    }

    private static <T> List<T> each(String[] items, Function<String, T> reader) {
        return Stream.of(items).map(reader).toList();
    }
}

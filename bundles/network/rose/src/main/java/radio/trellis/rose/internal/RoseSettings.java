package radio.trellis.rose.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Callsign;
import radio.trellis.rose.internal.wire.Mode;
import radio.trellis.rose.internal.wire.RoseAddress;

/**
 * The {@code [rose]} section and its neighbours, in the order of the file.
 *
 * @param node the callsign of the node's prompt
 * @param call for trunks, and for reliable user access
 */
public record RoseSettings(
        RoseAddress address,
        Callsign node,
        Callsign call,
        Optional<Callsign> userCall,
        Optional<Callsign> ipCall,
        Set<Callsign> ipStations,
        List<String> userPorts,
        Duration trunkIdle,
        Duration datagramIdle,
        List<Neighbour> neighbours) {
    public RoseSettings {
        ipStations = Set.copyOf(ipStations);
        userPorts = List.copyOf(userPorts);
        neighbours = List.copyOf(neighbours);
    }

    /** A switch with no user access, on a node whose callsign is that of the switch without its SSID. */
    public static RoseSettings defaults(String address, String call, Neighbour... neighbours) {
        Callsign own = Callsign.parse(call);
        return new RoseSettings(
                new RoseAddress(address),
                own.withSsid(0),
                own,
                Optional.empty(),
                Optional.empty(),
                Set.of(),
                List.of(),
                Duration.ofMillis(RoseConfig.TRUNK_IDLE),
                Duration.ofMillis(RoseConfig.DATAGRAM_IDLE),
                List.of(neighbours));
    }

    static RoseSettings of(Callsign node, RoseConfig config, List<Neighbour> neighbours) {
        return new RoseSettings(
                new RoseAddress(config.address()),
                node,
                Callsign.parse(config.call()),
                Callsign.tryParse(config.userCall()),
                Callsign.tryParse(config.ipCall()),
                Set.copyOf(callsigns(config.ipStations())),
                items(config.userPorts()),
                Duration.ofMillis(config.trunkIdle()),
                Duration.ofMillis(config.datagramIdle()),
                neighbours);
    }

    /** A list that was not given arrives as null. */
    static List<String> items(String @Nullable [] list) {
        return list == null ? List.of() : List.of(list);
    }

    static List<Callsign> callsigns(String @Nullable [] list) {
        return items(list).stream().map(Callsign::parse).toList();
    }

    /** The mode that a user asks for by naming this callsign; empty if it is not one of the switch's. */
    public Optional<Mode> modeAt(Callsign named) {
        if (named.equals(call)) {
            return Optional.of(Mode.RELIABLE);
        }
        return userCall.filter(named::equals)
                .map(found -> Mode.UNRELIABLE)
                .or(() -> ipCall.filter(named::equals).map(found -> Mode.IP));
    }

    /** The switch's name in the path of a call that leaves here. As with FPAC, a reliable call shows the user's too. */
    public Callsign exitCall(Mode mode) {
        return mode == Mode.IP ? ipCall.orElse(call) : userCall.orElse(call);
    }

    /** A mode as it applies between two stations: no text is sent if either is known to speak IP. */
    public Mode modeBetween(Mode asked, Callsign one, Callsign other) {
        return asked == Mode.UNRELIABLE && (ipStations.contains(one) || ipStations.contains(other)) ? Mode.IP : asked;
    }
}

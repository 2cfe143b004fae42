package radio.trellis.drats.internal.link;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Backoff;

/** Opens the links that the settings name, and hands them over. */
public final class Links {
    /** Where another plugin joins: classic frames both ways, with no greeting. */
    public static final Address LOCAL = Address.local("drats.client");

    private final Scope scope;
    private final Hub hub;
    private final boolean login;
    private final Map<String, RadioLink> radios = new HashMap<>();
    private final Optional<SerialLink> serial;
    private final Optional<UpstreamLink> upstream;
    private final Optional<Doorman> doorman;

    public Links(
            Scope scope,
            Hub hub,
            LinkSettings settings,
            BiPredicate<Callsign, String> passwords,
            Optional<State> saved) {
        this.scope = scope;
        this.hub = hub;
        this.login =
                settings.ratflector().filter(LinkSettings.Ratflector::login).isPresent();
        saved.ifPresent(hub.stations()::restore);
        openPorts(settings);
        radios.forEach((name, link) -> part(saved, "port " + name).ifPresent(link.spacer()::restore));
        Optional<LinkSettings.Ratflector> own = settings.ratflector();
        boolean bridgeSerial = own.filter(LinkSettings.Ratflector::bridgeSerial).isPresent();
        boolean bridgeUpstream =
                own.filter(LinkSettings.Ratflector::bridgeUpstream).isPresent();
        serial = settings.serial()
                .map(address -> new SerialLink(scope, hub, address, bridgeSerial, part(saved, "serial")));
        serial.ifPresent(hub::add);
        upstream = settings.upstream()
                .map(server -> new UpstreamLink(scope, hub, server, bridgeUpstream, part(saved, "upstream")));
        upstream.ifPresent(hub::add);
        doorman = own.map(ratflector -> new Doorman(scope, ratflector, passwords, this::admit));
        doorman.ifPresent(door -> part(saved, "door").ifPresent(door::restore));
        boolean loginIsNew =
                login && saved.filter(state -> !state.getBoolean("login")).isPresent();
        for (State client : saved.map(state -> state.getList("clients")).orElse(List.of())) {
            scope.switchboard().reclaim(client.getLong("connection")).ifPresent(connection -> {
                if (ClientLink.isLocal(connection) || (!loginIsNew && isAllowed(connection, own))) {
                    admit(connection, client.getBytes("unread"));
                } else {
                    connection.close();
                }
            });
        }
        own.ifPresent(ratflector ->
                scope.switchboard().listen(Address.tcp(ratflector.listen()), doorman.orElseThrow()::accept));
        scope.switchboard().listen(LOCAL, this::join);
    }

    public State save() {
        List<ClientLink> clients = hub.links().stream()
                .filter(ClientLink.class::isInstance)
                .map(ClientLink.class::cast)
                .toList();
        State state = State.part().put("clients", clients, ClientLink::save).put("login", login);
        hub.stations().saveTo(state);
        radios.forEach((name, link) -> state.put("port " + name, link.spacer().save()));
        serial.ifPresent(link -> state.put("serial", link.save()));
        upstream.ifPresent(link -> state.put("upstream", link.save()));
        doorman.ifPresent(door -> state.put("door", door.save()));
        return state;
    }

    /** A part of a predecessor's state, if it saved one. */
    public static Optional<State> part(Optional<State> saved, String key) {
        return saved.filter(state -> state.has(key)).map(state -> state.getPart(key));
    }

    static Backoff backoff() {
        return new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(1));
    }

    private static boolean isAllowed(Connection connection, Optional<LinkSettings.Ratflector> own) {
        return own.map(LinkSettings.Ratflector::allow)
                .filter(allow -> allow.isEmpty() || allow.admits(connection.peer()))
                .isPresent();
    }

    private void openPorts(LinkSettings settings) {
        List<String> bridged =
                settings.ratflector().map(LinkSettings.Ratflector::ports).orElse(List.of());
        Stream.of(settings.ports(), settings.rawPorts(), bridged)
                .flatMap(List::stream)
                .distinct()
                .forEach(name -> {
                    boolean raw = settings.rawPorts().contains(name);
                    RadioLink link = new RadioLink(scope, hub, name, settings.radio(), raw, bridged.contains(name));
                    radios.put(name, link);
                    hub.add(link);
                    if (raw) {
                        scope.ports().expectRaw(name);
                    }
                });
        if (!radios.isEmpty()) {
            scope.ports()
                    .subscribe(packet -> Optional.ofNullable(
                                    radios.get(packet.port().name()))
                            .ifPresent(link -> link.received(packet)));
        }
    }

    private ClientLink join(Connection connection) {
        ClientLink link = new ClientLink(scope, hub, connection);
        hub.add(link);
        return link;
    }

    private void admit(Connection connection, Bytes unread) {
        ClientLink link = join(connection);
        connection.handleWith(link);
        link.received(Message.stream(unread));
    }
}

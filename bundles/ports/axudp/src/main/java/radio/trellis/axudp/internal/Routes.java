package radio.trellis.axudp.internal;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.service.State;

/** Which addresses a port's frame goes to. Like a network switch, it learns where the stations are. */
final class Routes {
    static final int MAX_LEARNED = 1000;
    static final Duration MEMORY = Duration.ofHours(1);

    private final AxudpSettings settings;
    private final Hosts hosts;
    private final Map<Callsign, Sighting> learned = new LinkedHashMap<>();
    private final Map<InetSocketAddress, Boolean> peerAddresses = new LinkedHashMap<>();

    /** Where and when a station was last heard. */
    record Sighting(InetSocketAddress address, long time) {}

    Routes(AxudpSettings settings, Hosts hosts) {
        this.settings = settings;
        this.hosts = hosts;
    }

    /** Takes note of where the peers are now, and forgets stations at addresses that have no standing any more. */
    void peersMoved() {
        peerAddresses.clear();
        for (PeerAddress peer : settings.peers()) {
            boolean getsBroadcasts = !settings.quietPeers().contains(peer.call());
            hosts.find(peer.endpoint())
                    .ifPresent(address -> peerAddresses.merge(address, getsBroadcasts, Boolean::logicalAnd));
        }
        learned.values().removeIf(sighting -> !isPeer(sighting.address()) && !allows(sighting.address()));
    }

    boolean isPeer(InetSocketAddress address) {
        return peerAddresses.containsKey(address);
    }

    boolean allows(InetSocketAddress stranger) {
        return !settings.allow().isEmpty() && settings.allow().admits(Address.tcp(Endpoint.of(stranger)));
    }

    Set<InetSocketAddress> peerAddresses() {
        return peerAddresses.keySet();
    }

    Map<Callsign, Sighting> learned() {
        return learned;
    }

    /** The station that put a frame into the tunnel can be reached where it came from. */
    void learn(Frame frame, InetSocketAddress from, long now) {
        List<Callsign> repeaters = frame.repeatedBy();
        Callsign sender = repeaters.isEmpty() ? frame.source() : repeaters.get(repeaters.size() - 1);
        learned.remove(sender);
        learned.put(sender, new Sighting(from, now));
        if (learned.size() > MAX_LEARNED) {
            learned.remove(learned.keySet().iterator().next());
        }
    }

    Collection<InetSocketAddress> of(Bytes bytes, long now) {
        Frame frame;
        try {
            frame = Frame.decode(bytes);
        } catch (MalformedException e) {
            return settings.broadcast().isEmpty() ? everybody(now) : List.of();
        }
        if (settings.broadcast()
                .filter(calls -> calls.contains(frame.destination()))
                .isPresent()) {
            return everybody(now);
        }
        int hop = frame.nextHop();
        Callsign next = hop < 0 ? frame.destination() : frame.path().get(hop).call();
        List<InetSocketAddress> found = peers(next::equals);
        if (!found.isEmpty()
                || settings.peers().stream().anyMatch(peer -> peer.call().equals(next))) {
            return found;
        }
        Sighting sighting = learned.get(next);
        if (sighting != null && isFresh(sighting, now)) {
            return List.of(sighting.address());
        }
        // A node's mailbox and other services usually share its callsign, with other SSIDs.
        found = peers(call -> call.base().equals(next.base()));
        return found.isEmpty() && settings.broadcast().isEmpty() ? everybody(now) : found;
    }

    State save() {
        return State.part()
                .put(
                        "learned",
                        learned.entrySet(),
                        entry -> State.part()
                                .put("call", entry.getKey())
                                .put(
                                        "address",
                                        Endpoint.of(entry.getValue().address()).toString())
                                .put("time", entry.getValue().time()));
    }

    void restore(State state) {
        for (State entry : state.getList("learned")) {
            Hosts.numeric(Endpoint.parse(entry.getString("address")))
                    .ifPresent(address ->
                            learned.put(entry.getCallsign("call"), new Sighting(address, entry.getLong("time"))));
        }
    }

    private List<InetSocketAddress> peers(Predicate<Callsign> wanted) {
        return settings.peers().stream()
                .filter(peer -> wanted.test(peer.call()))
                .flatMap(peer -> hosts.find(peer.endpoint()).stream())
                .distinct()
                .toList();
    }

    private Set<InetSocketAddress> everybody(long now) {
        Set<InetSocketAddress> all = new LinkedHashSet<>();
        peerAddresses.forEach((address, getsBroadcasts) -> {
            if (getsBroadcasts) {
                all.add(address);
            }
        });
        for (Sighting sighting : learned.values()) {
            if (isFresh(sighting, now) && !isPeer(sighting.address())) {
                all.add(sighting.address());
            }
        }
        return all;
    }

    private static boolean isFresh(Sighting sighting, long now) {
        return now - sighting.time() < MEMORY.toNanos();
    }
}

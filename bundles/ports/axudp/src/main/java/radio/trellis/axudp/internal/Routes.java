package radio.trellis.axudp.internal;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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

    /** Empty for a peer whose host has not been found. */
    private final Map<Callsign, Optional<InetSocketAddress>> peersByCall = new HashMap<>();

    private final Map<String, Set<InetSocketAddress>> peersByBase = new HashMap<>();

    /** Where and when a station was last heard. */
    record Sighting(InetSocketAddress address, long time) {}

    Routes(AxudpSettings settings, Hosts hosts) {
        this.settings = settings;
        this.hosts = hosts;
    }

    /** Takes note of where the peers are now, and forgets stations at addresses that have no standing any more. */
    void peersMoved() {
        peerAddresses.clear();
        peersByBase.clear();
        for (PeerAddress peer : settings.peers()) {
            Optional<InetSocketAddress> found = hosts.find(peer.endpoint());
            peersByCall.put(peer.call(), found);
            found.ifPresent(address -> {
                peerAddresses.merge(address, !settings.quietPeers().contains(peer.call()), Boolean::logicalAnd);
                peersByBase
                        .computeIfAbsent(peer.call().base(), base -> new LinkedHashSet<>())
                        .add(address);
            });
        }
        learned.values().removeIf(sighting -> !isPeer(sighting.address()) && !allows(sighting.address()));
    }

    boolean isPeer(InetSocketAddress address) {
        return peerAddresses.containsKey(address);
    }

    boolean isPeer(Callsign call) {
        return peersByCall.containsKey(call);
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
        Optional<InetSocketAddress> peer = peersByCall.get(next);
        if (peer != null) {
            return peer.map(List::of).orElse(List.of());
        }
        Sighting sighting = learned.get(next);
        if (sighting != null && isFresh(sighting, now)) {
            return List.of(sighting.address());
        }
        // A node's mailbox and other services usually share its callsign, with other SSIDs.
        Set<InetSocketAddress> found = peersByBase.getOrDefault(next.base(), Set.of());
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

    private Set<InetSocketAddress> everybody(long now) {
        Set<InetSocketAddress> all = new LinkedHashSet<>();
        peerAddresses.forEach((address, getsBroadcasts) -> {
            if (getsBroadcasts) {
                all.add(address);
            }
        });
        if (settings.allow().isEmpty()) {
            return all;
        }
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

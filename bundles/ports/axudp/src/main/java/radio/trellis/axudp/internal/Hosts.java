package radio.trellis.axudp.internal;

import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/** Where the peers' hosts are now. Names are looked up off the loop, again and again, since home addresses change. */
final class Hosts {
    static final Duration REFRESH = Duration.ofMinutes(5);

    /** The least time between two look-ups of a name. The JVM keeps an answer for as long. */
    static final Duration RETRY = Duration.ofSeconds(30);

    private final Scope scope;
    private final Resolver resolver;
    private final Runnable onChange;
    private final Map<Endpoint, Host> hosts = new LinkedHashMap<>();

    Hosts(Scope scope, Resolver resolver, Runnable onChange) {
        this.scope = scope;
        this.resolver = resolver;
        this.onChange = onChange;
    }

    /** Starts to follow an endpoint, from where the predecessor knew it to be. */
    void add(Endpoint endpoint, Optional<State> saved) {
        Host host = hosts.computeIfAbsent(endpoint, Host::new);
        if (PeerAddress.isNumeric(endpoint)) {
            host.address = numeric(endpoint).orElse(null);
        } else {
            saved.filter(state -> state.has(endpoint.toString()))
                    .ifPresent(state -> host.address = numeric(Endpoint.parse(state.getString(endpoint.toString())))
                            .orElse(null));
            host.next.start(Duration.ZERO);
        }
    }

    Optional<InetSocketAddress> find(Endpoint endpoint) {
        return Optional.ofNullable(hosts.get(endpoint)).map(host -> host.address);
    }

    /** Whether the latest look-up of an endpoint's name failed. */
    boolean isUnknown(Endpoint endpoint) {
        Host host = hosts.get(endpoint);
        return host != null && host.failed;
    }

    /** A stranger has called, who may be a peer at a new address. */
    void refreshSoon() {
        for (Host host : hosts.values()) {
            long soonest = host.askedAt + RETRY.toNanos();
            if (host.next.deadline().orElse(soonest) > Math.max(soonest, scope.now())) {
                host.next.startAt(soonest);
            }
        }
    }

    State save() {
        State state = State.part();
        hosts.keySet()
                .forEach(endpoint -> find(endpoint)
                        .ifPresent(address -> state.put(
                                endpoint.toString(), Endpoint.of(address).toString())));
        return state;
    }

    /** Empty for text that only looks like an address. */
    static Optional<InetSocketAddress> numeric(Endpoint endpoint) {
        try {
            return Optional.of(endpoint.resolve());
        } catch (UnknownHostException e) {
            return Optional.empty();
        }
    }

    private final class Host {
        private final Endpoint endpoint;
        private final Timer next = scope.timer(this::lookUp);
        private @Nullable InetSocketAddress address;
        private long askedAt;
        private boolean failed;

        Host(Endpoint endpoint) {
            this.endpoint = endpoint;
        }

        private void lookUp() {
            askedAt = scope.now();
            // After a failure the last address is still the best guess.
            scope.offload(
                    () -> resolver.resolve(endpoint),
                    found -> answered(found, false),
                    problem -> answered(address, true));
        }

        private void answered(@Nullable InetSocketAddress found, boolean failure) {
            address = found;
            failed = failure;
            next.start(failure ? RETRY : REFRESH);
            onChange.run();
        }
    }
}

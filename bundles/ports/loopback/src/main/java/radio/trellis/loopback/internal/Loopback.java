package radio.trellis.loopback.internal;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.port.Channel;
import radio.trellis.api.port.DriverLink;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortDriver;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;

/** The loopback ports of a node. What one sends arrives, after its airtime, on its partner or else on itself. */
public final class Loopback implements Service {
    private static final int STATE_VERSION = 1;

    /** Partners start and stop one after the other, which is no fault. */
    static final Duration PATIENCE = Duration.ofSeconds(2);

    private final Scope scope;
    private final Map<String, End> ends = new HashMap<>();

    /** A pair of ports needs to be named on one side only. */
    public record Settings(String port, Optional<String> partner) {
        public static Settings defaults(String port) {
            return new Settings(port, Optional.empty());
        }
    }

    private record Flight(Bytes frame, int ticket, long arrival) {}

    public Loopback(Scope scope, List<Settings> ports) {
        this.scope = scope;
        Optional<State> saved = scope.inherited(STATE_VERSION);
        for (Settings settings : ports) {
            End end = new End(settings.port(), partnerOf(settings, ports));
            ends.put(settings.port(), end);
            saved.filter(state -> state.has(settings.port()))
                    .ifPresent(state -> end.restore(state.getList(settings.port())));
        }
        scope.execute(() -> ends.values().forEach(End::showState));
    }

    @Override
    public State save() {
        State state = State.version(STATE_VERSION);
        ends.forEach((name, end) -> state.put(
                name,
                end.flights,
                flight -> State.part()
                        .put("frame", flight.frame())
                        .put("ticket", flight.ticket())
                        .put("arrival", flight.arrival())));
        return state;
    }

    private static String partnerOf(Settings settings, List<Settings> ports) {
        return settings.partner()
                .or(() -> ports.stream()
                        .filter(other -> other.partner().equals(Optional.of(settings.port())))
                        .map(Settings::port)
                        .findFirst())
                .orElse(settings.port());
    }

    private final class End implements PortDriver {
        private final String name;
        private final String partner;
        private final DriverLink link;
        private final Deque<Flight> flights = new ArrayDeque<>();
        private final Timer arrival = scope.timer(this::deliver);

        End(String name, String partner) {
            this.name = name;
            this.partner = partner;
            this.link = scope.ports().attach(name, this);
        }

        @Override
        public void transmit(Bytes frame, int ticket) {
            Channel channel = link.port().map(Port::channel).orElse(Channel.WIRE);
            long start = flights.isEmpty()
                    ? scope.now() + channel.keyUpTime()
                    : flights.getLast().arrival();
            flights.add(new Flight(frame, ticket, start + channel.airtime(frame)));
            deliver();
        }

        @Override
        public int defaultBitrate() {
            return 0;
        }

        @Override
        public boolean confirmsTransmission() {
            return true;
        }

        void restore(List<State> saved) {
            saved.forEach(flight -> flights.add(
                    new Flight(flight.getBytes("frame"), flight.getInt("ticket"), flight.getLong("arrival"))));
            awaitArrival();
        }

        void showState() {
            if (ends.containsKey(partner)) {
                link.up(partner.equals(name) ? "looped back" : "joined to " + partner);
            } else {
                scope.after(PATIENCE, () -> link.down("its partner " + partner + " is not running"));
            }
        }

        private void deliver() {
            while (!flights.isEmpty() && flights.getFirst().arrival() <= scope.now()) {
                Flight flight = flights.remove();
                link.leftAir(flight.ticket());
                End receiver = ends.get(partner);
                if (receiver != null) {
                    receiver.link.received(flight.frame());
                }
            }
            awaitArrival();
        }

        private void awaitArrival() {
            if (!flights.isEmpty()) {
                arrival.startAt(flights.getFirst().arrival());
            }
        }
    }
}

package radio.trellis.prompt.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Control;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.FrameType;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.service.Scope;
import radio.trellis.api.time.Timer;
import radio.trellis.api.user.Levels;

/** {@code PING}: times an AX.25 TEST frame, or a connection to a NET/ROM node or a listed host. */
final class Ping implements PortListener {
    private static final String USAGE = "PING [port] call [via call ...]: times the way to a station, node or host";
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int MAX_AT_ONCE = 8;

    private final Prompt prompt;
    private final Scope scope;
    private final List<Probe> probes = new ArrayList<>();
    private @Nullable Registration listening;

    Ping(Prompt prompt) {
        this.prompt = prompt;
        this.scope = prompt.scope();
    }

    void addTo(CommandTable table) {
        table.add("PING", 2, Levels.USER, USAGE, this::ping);
    }

    /** A time measured across an upgrade would be wrong. */
    void interrupt() {
        List.copyOf(probes).forEach(probe -> probe.end("Sorry, the prompt was reloaded - repeat that command"));
    }

    @Override
    public void received(Packet packet) {
        packet.frame().ifPresent(frame -> List.copyOf(probes).forEach(probe -> probe.heard(packet.port(), frame)));
    }

    private void ping(Session session, String arguments) {
        List<String> words = Words.all(arguments);
        if (words.isEmpty()) {
            throw new IllegalArgumentException(USAGE);
        }
        if (probes.size() == MAX_AT_ONCE) {
            throw new IllegalArgumentException("Sorry, " + MAX_AT_ONCE + " pings are already under way");
        }
        Endpoint host = prompt.settings().hosts().get(words.get(0));
        if (host != null && words.size() == 1) {
            new Probe(session, words.get(0)).dial(Address.tcp(host));
            return;
        }
        Optional<Port> port =
                Routing.namesPort(words) ? Optional.of(prompt.routing().port(words.get(0))) : Optional.empty();
        List<String> rest = words.subList(port.isPresent() ? 1 : 0, words.size());
        Callsign target = Routing.station(rest.get(0));
        List<Callsign> via = Routing.path(rest);
        Probe probe = new Probe(session, target.toString());
        if (words.size() == 1 && prompt.routing().mayDial(Routing.NETROM)) {
            probe.dial(Address.of(Routing.NETROM, target.toString()).with(Address.FROM, session.caller()));
        } else {
            probe.test(port, target, via);
        }
    }

    /** A station too old to know TEST says DM or FRMR, which shows just as well that it is there. */
    private static boolean answers(Frame frame, Frame test) {
        return frame.source().equals(test.destination())
                && frame.destination().equals(test.source())
                && frame.nextHop() < 0
                && !frame.isCommand()
                && Set.of(FrameType.TEST, FrameType.DM, FrameType.FRMR)
                        .contains(FrameType.of(frame.body().at(0)));
    }

    private final class Probe implements ConnectionHandler {
        private final String name;
        private final Errand errand;
        private final Timer timer;
        private long began = scope.now();
        private @Nullable Connection connection;
        private @Nullable Port port;
        private @Nullable Frame sent;

        Probe(Session session, String name) {
            this.name = name;
            this.errand = session.beginErrand();
            this.timer = scope.after(PATIENCE, this::noReply);
            probes.add(this);
        }

        void dial(Address address) {
            connection = scope.switchboard().dial(address, this);
        }

        void test(Optional<Port> given, Callsign target, List<Callsign> via) {
            try {
                Port out = given.orElseGet(() -> prompt.routing().portFor(via.isEmpty() ? target : via.get(0)));
                List<Callsign> path =
                        given.isEmpty() && via.isEmpty() ? prompt.routing().pathBack(out, target) : via;
                Frame frame = Frame.command(
                        target,
                        prompt.surroundings().identity().call(),
                        Hop.unused(path),
                        Control.unnumbered(FrameType.TEST, true).encode(false));
                port = out;
                sent = frame;
                began = scope.now();
                if (listening == null) {
                    listening = scope.ports().subscribe(Ping.this);
                }
                if (!out.transmit(frame)) {
                    end("Sorry, port " + out.name() + " cannot transmit");
                }
            } catch (IllegalArgumentException e) {
                end("Sorry, " + name + " needs a port - PING P CALLSIGN");
            }
        }

        void heard(Port on, Frame frame) {
            if (sent != null && on.equals(port) && answers(frame, sent)) {
                answered();
            }
        }

        @Override
        public void opened() {
            answered();
        }

        @Override
        public void received(Message message) {}

        @Override
        public void closed(CloseReason reason) {
            boolean netrom = connection != null && connection.peer().scheme().equals(Routing.NETROM);
            if (!probes.contains(this)) {
                return;
            }
            if (netrom && reason.kind() == CloseReason.Kind.UNREACHABLE) {
                test(Optional.empty(), Callsign.parse(name), List.of());
            } else if (reason.kind() == CloseReason.Kind.REFUSED) {
                end("Busy from " + name);
            } else {
                noReply();
            }
        }

        private void answered() {
            end("Reply from " + name + " in "
                    + Duration.ofNanos(scope.now() - began).toMillis() + " ms");
        }

        private void noReply() {
            end("No reply from " + name);
        }

        void end(String answer) {
            timer.cancel();
            probes.remove(this);
            if (probes.isEmpty() && listening != null) {
                listening.close();
                listening = null;
            }
            if (connection != null) {
                connection.abort(CloseReason.NORMAL);
            }
            errand.reply(answer);
            errand.finish();
        }
    }
}

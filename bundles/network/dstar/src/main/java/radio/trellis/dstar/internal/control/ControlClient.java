package radio.trellis.dstar.internal.control;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Timer;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;

/** A member's side of the control link: logs in, proves its voice address, and dials again when the link fails. */
public final class ControlClient {
    /** Begins the datagram that shows the reflector where a member's voice comes from. */
    public static final Bytes PROBE = Bytes.latin1("ODS1");

    public static final Duration SILENCE = Duration.ofSeconds(35);

    private static final Duration PING = Duration.ofSeconds(10);
    private static final Duration UNCONFIRMED_PING = Duration.ofSeconds(1);

    /** Hears the reflector. */
    public interface Listener {
        /** Logged in on a new connection; news may have been missed. */
        void welcomed(String reflector, String mode);

        void line(Line line);

        void lost(String reason);

        /** The link could not be made, as opposed to one that was up and has ended, which an update does. */
        void unreachable(String reason);
    }

    private final Scope scope;
    private final Endpoint endpoint;
    private final SSLContext context;
    private final Line login;
    private final UdpSocket socket;
    private final Listener listener;
    private final Backoff backoff = new Backoff(Duration.ofSeconds(1), Duration.ofMinutes(1));
    private final Timer redial;
    private final Timer ping;
    private final Timer silence;
    private @Nullable TlsLines lines;
    private @Nullable InetSocketAddress address;
    private String token = "";
    private boolean confirmed;

    public ControlClient(
            Scope scope, Endpoint endpoint, Ticket ticket, Line login, UdpSocket socket, Listener listener) {
        this.scope = scope;
        this.endpoint = endpoint;
        this.context = PinnedTrust.context(ticket);
        this.login = login;
        this.socket = socket;
        this.listener = listener;
        this.ping = scope.timer(this::ping);
        this.silence = scope.timer(() -> lose("no answer"));
        this.redial = scope.after(
                Duration.ZERO, () -> scope.offload(endpoint::resolve, this::dial, failure -> lose("host not found")));
    }

    public boolean isUp() {
        return !token.isEmpty();
    }

    /** Where the reflector takes voice. It stays known while the link is down. */
    public Optional<InetSocketAddress> address() {
        return Optional.ofNullable(address);
    }

    public void send(Line line) {
        if (lines != null && isUp()) {
            lines.send(line);
        }
    }

    public State save() {
        State state = State.part().put("endpoint", endpoint.toString());
        address().ifPresent(known -> state.put("address", Addresses.format(known)));
        return lines == null
                ? state
                : state.put("connection", lines.connection().id());
    }

    /** TLS keys cannot be handed over, so the predecessor's connection is closed and a new one made. */
    public void restore(State saved) {
        if (saved.has("address") && saved.getString("endpoint").equals(endpoint.toString())) {
            address = Addresses.parse(saved.getString("address"));
        }
        if (saved.has("connection")) {
            discard(scope, saved.getLong("connection"));
        }
    }

    public static void discard(Scope scope, long connection) {
        scope.switchboard().reclaim(connection).ifPresent(old -> {
            old.handleWith(message -> {});
            old.close();
        });
    }

    private void dial(InetSocketAddress resolved) {
        address = resolved;
        Connection connection = scope.switchboard().dial(Address.tcp(Endpoint.of(resolved)), message -> {});
        TlsLines opened = new TlsLines(scope, connection, context, true, new TlsLines.Listener() {
            @Override
            public void line(Line line) {
                heard(line);
            }

            @Override
            public void ended(String reason) {
                lose(reason);
            }
        });
        connection.handleWith(opened);
        lines = opened;
        silence.start(SILENCE);
        opened.send(login);
    }

    private void heard(Line line) {
        silence.start(SILENCE);
        switch (line.verb()) {
            case "WELCOME" -> {
                boolean first = !isUp();
                token = line.word(4);
                confirmed = false;
                ping();
                if (first) {
                    listener.welcomed(Calls.parse(line.word(2)), line.word(3));
                }
            }
            case "REGISTERED" -> {
                confirmed = true;
                backoff.reset();
                ping.start(PING);
                listener.line(line);
            }
            case "REAUTH" -> send(login);
            case "DENIED" -> lose("refused: " + line.word(1));
            default -> listener.line(line);
        }
    }

    private void ping() {
        address().ifPresent(to -> socket.send(PROBE.concat(Bytes.latin1(token)), to));
        ping.start(confirmed ? PING : UNCONFIRMED_PING);
        send(Line.of("PING"));
    }

    private void lose(String reason) {
        if (lines != null) {
            lines.close();
        }
        if (!isUp()) {
            listener.unreachable(endpoint + ": " + reason);
        }
        lines = null;
        token = "";
        ping.cancel();
        silence.cancel();
        redial.start(backoff.next());
        listener.lost(endpoint + ": " + reason);
    }
}

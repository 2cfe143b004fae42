package radio.trellis.dstar.internal.gateway;

import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Backoff;
import radio.trellis.api.time.Timer;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;

/** One module's DExtra link out, which is asked for again for as long as it is not answered or falls silent. */
final class Uplink {
    private static final Duration KEEP_ALIVE = Duration.ofSeconds(5);
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    final Repeater repeater;
    /** The reflector and its module, as a callsign field. */
    final String target;

    private final Scope scope;
    private final UdpSocket socket;
    private final Endpoint host;
    private final Timer timer;
    private final Backoff backoff = new Backoff(Duration.ofSeconds(1), Duration.ofSeconds(60));
    private @Nullable InetSocketAddress address;
    private boolean linked;
    private boolean closed;
    private long heardAt;

    Uplink(Scope scope, UdpSocket socket, Repeater repeater, String target, Endpoint host) {
        this.scope = scope;
        this.socket = socket;
        this.repeater = repeater;
        this.target = target;
        this.host = host;
        this.timer = scope.after(Duration.ZERO, this::tick);
    }

    boolean isAt(InetSocketAddress source) {
        return source.equals(address);
    }

    boolean carries(Header header) {
        return linked && (header.rpt2().equals(target) || header.rpt1().equals(target));
    }

    /** Takes any datagram from the far end. False if that refuses the link. */
    boolean heard(Bytes datagram) {
        heardAt = scope.now();
        if (datagram.length() != 14
                || datagram.at(8) != repeater.module
                || datagram.at(9) != Calls.module(target)
                || linked) {
            return true;
        }
        linked = datagram.slice(10, 13).toLatin1().equals("ACK");
        if (linked) {
            backoff.reset();
            timer.start(KEEP_ALIVE);
            repeater.showLink(target, true);
        }
        return linked;
    }

    Sink transmit(int id, Header header) {
        return linked
                ? Sink.sending(
                        Dsvt.DEXTRA.header(id, header.towards(target)),
                        voice -> Dsvt.DEXTRA.voice(id, voice),
                        this::send)
                : Sink.NONE;
    }

    void close() {
        request(Calls.NO_MODULE);
        request(Calls.NO_MODULE);
        timer.cancel();
        closed = true;
    }

    void list(Table table) {
        table.add(scope.name(), repeater.module, target, "DExtra", host, linked ? "linked out" : "linking");
    }

    State save() {
        State state = State.part()
                .put("target", target)
                .put("host", host.toString())
                .put("linked", linked)
                .put("heardAt", heardAt)
                .put("timer", timer);
        return address == null ? state : state.put("address", Addresses.format(address));
    }

    void restore(State saved) {
        if (saved.has("address") && saved.getString("host").equals(host.toString())) {
            address = Addresses.parse(saved.getString("address"));
            linked = saved.getBoolean("linked");
            heardAt = saved.getLong("heardAt");
            saved.restore("timer", timer);
        }
    }

    private void tick() {
        if (linked && scope.now() - heardAt > TIMEOUT.toNanos()) {
            linked = false;
            repeater.showLink(target, false);
        }
        if (linked) {
            send(Bytes.latin1(ownCall() + "\0"));
            timer.start(KEEP_ALIVE);
            return;
        }
        timer.start(backoff.next());
        scope.offload(
                host::resolve,
                resolved -> {
                    address = resolved;
                    request(Calls.module(target));
                },
                failure -> scope.badInput("cannot find " + host + ", the host of " + target));
    }

    private void request(char module) {
        send(Bytes.latin1(ownCall() + repeater.module + module + "\0"));
    }

    private String ownCall() {
        return Calls.field(repeater.call, Calls.NO_MODULE);
    }

    private void send(Bytes datagram) {
        if (address != null && !closed) {
            socket.send(datagram, address);
        }
    }
}

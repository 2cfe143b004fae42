package radio.trellis.dstar.internal.link;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Timer;
import radio.trellis.api.user.Throttle;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.stream.Streams;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Piece;

/** The gateways and dongles that have linked in on one socket. */
public final class LinkServer {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final int REQUEST_BURST = 20;
    private static final Duration REQUEST_INTERVAL = Duration.ofSeconds(1);
    private static final int MAX_AT_ONE_ADDRESS = 8;

    /** Who may link, and to what. */
    public record Rules(
            String call,
            Set<Character> modules,
            Set<String> blocked,
            int maxLinks,
            Predicate<InetSocketAddress> admits) {}

    /** Decides where a linked station's transmission goes. */
    @FunctionalInterface
    public interface Modules {
        Sink open(char module, InetSocketAddress source, int id, Header header);
    }

    private final Scope scope;
    private final LinkProtocol protocol;
    private final Rules rules;
    private final Modules modules;
    private final UdpSocket socket;
    private final Streams streams;
    private final Timer keepAlive;
    private final Throttle requests = new Throttle(REQUEST_BURST, REQUEST_INTERVAL);
    private final List<Link> links = new ArrayList<>();
    private final Map<InetSocketAddress, List<Link>> byAddress = new HashMap<>();

    public LinkServer(Scope scope, LinkProtocol protocol, Rules rules, UdpSocket socket, Modules modules) {
        this.scope = scope;
        this.protocol = protocol;
        this.rules = rules;
        this.socket = socket;
        this.modules = modules;
        this.streams = new Streams(scope, this::route);
        this.keepAlive = scope.timer(this::keepAlive);
    }

    public void received(Bytes datagram, InetSocketAddress from) {
        List<Link> known = at(from);
        try {
            Request request = protocol.read(datagram);
            Piece piece = request.piece();
            if (request.kind() == Request.Kind.HELLO || request.kind() == Request.Kind.LINK) {
                consider(request, datagram, from);
            } else if (known.isEmpty()) {
                scope.counter(Streams.STRANGERS).increment();
            } else if (request.kind() == Request.Kind.UNLINK) {
                find(from, request.ownModule()).ifPresent(link -> {
                    remove(link);
                    send(protocol.farewell(link, datagram), from);
                });
            } else {
                known.forEach(link -> link.heardAt = scope.now());
                if (piece != null) {
                    streams.accept(from, piece);
                }
            }
        } catch (MalformedException e) {
            if (known.isEmpty()) {
                scope.counter(Streams.STRANGERS).increment();
            } else {
                scope.badInput(known.get(0).call + " sent " + e.getMessage());
            }
        }
    }

    /** Sends a transmission to everyone on a module but its source. */
    public Sink broadcast(char module, @Nullable InetSocketAddress source, int id, Header header) {
        Header named = header.via(Calls.field(protocol.alias(rules.call()), module), header.rpt1());
        AtomicInteger count = new AtomicInteger();
        return Sink.sending(
                protocol.header(id, named),
                voice -> protocol.voice(id, named, voice, count.getAndIncrement()),
                bytes -> {
                    for (Link link : links) {
                        if ((link.module == module || link.module == Calls.NO_MODULE) && !link.address.equals(source)) {
                            send(bytes, link.address);
                        }
                    }
                });
    }

    public void list(Table table) {
        links.forEach(link -> table.add(
                scope.name(),
                link.module == Calls.NO_MODULE ? "all" : String.valueOf(link.module),
                AirText.display((link.call + " " + link.ownModule).strip()),
                protocol.name(),
                Addresses.format(link.address),
                "linked in"));
    }

    public void save(State state) {
        state.put(
                protocol.name(),
                State.part()
                        .put("links", links, Link::save)
                        .put("streams", streams.save())
                        .put("requests", requests.save())
                        .put("keepAlive", keepAlive));
    }

    public void restoreLinks(State state) {
        if (state.has(protocol.name())) {
            State saved = state.getPart(protocol.name());
            saved.getList("links").stream()
                    .map(Link::restore)
                    .filter(link -> permits(link.call, link.module, link.address))
                    .forEach(this::add);
            requests.restore(saved.getPart("requests"));
            saved.restore("keepAlive", keepAlive);
        }
    }

    /** Resumes the transmissions, once all who should hear them are restored. */
    public void restoreStreams(State state) {
        if (state.has(protocol.name())) {
            streams.restore(state.getPart(protocol.name()).getPart("streams"));
        }
    }

    private void consider(Request request, Bytes datagram, InetSocketAddress from) {
        if (!requests.admit(from.getAddress().getHostAddress(), scope.now())) {
            scope.counter("link requests over the rate").increment();
            return;
        }
        if (request.kind() == Request.Kind.HELLO) {
            send(datagram, from);
            return;
        }
        find(from, request.ownModule()).ifPresent(this::remove);
        boolean accepted = permits(request.call(), request.module(), from)
                && links.size() < rules.maxLinks()
                && at(from).size() < MAX_AT_ONE_ADDRESS;
        if (accepted) {
            Link link = new Link(from, request.call(), request.ownModule(), datagram.at(10));
            link.module = request.module();
            link.heardAt = scope.now();
            add(link);
        } else {
            scope.counter("links refused").increment();
        }
        send(protocol.answer(rules.call(), datagram, accepted), from);
    }

    private boolean permits(String call, char module, InetSocketAddress from) {
        return Calls.isBase(call)
                && !rules.blocked().contains(call)
                && rules.admits().test(from)
                && (module == Calls.NO_MODULE || rules.modules().contains(module));
    }

    private Sink route(InetSocketAddress source, int id, Header header) {
        List<Link> known = at(source);
        if (known.isEmpty() || rules.blocked().contains(Calls.base(header.myCall()))) {
            scope.counter("transmissions blocked").increment();
            return Sink.NONE;
        }
        // Quirk: programs differ on which of the two fields names the module.
        char named = Calls.module(Calls.module(header.rpt2()) == Calls.GATEWAY ? header.rpt1() : header.rpt2());
        Link link =
                known.stream().filter(each -> each.module == named).findFirst().orElse(known.get(0));
        if (protocol instanceof DPlus) {
            if (!rules.modules().contains(named)) {
                return Sink.NONE;
            }
            link.module = named;
        }
        return modules.open(link.module, source, id, header);
    }

    private void keepAlive() {
        for (Link link : List.copyOf(links)) {
            if (scope.now() - link.heardAt > TIMEOUT.toNanos()) {
                remove(link);
            } else {
                protocol.keepAlives(protocol.alias(rules.call()), link).forEach(bytes -> send(bytes, link.address));
            }
        }
        if (!links.isEmpty()) {
            keepAlive.start(protocol.keepAlivePeriod());
        }
    }

    private List<Link> at(InetSocketAddress address) {
        return byAddress.getOrDefault(address, List.of());
    }

    private Optional<Link> find(InetSocketAddress address, char ownModule) {
        return at(address).stream().filter(link -> link.ownModule == ownModule).findFirst();
    }

    private void add(Link link) {
        links.add(link);
        byAddress.computeIfAbsent(link.address, unused -> new ArrayList<>()).add(link);
        scope.counter(protocol.name() + " links").set(links.size());
        if (!keepAlive.isRunning()) {
            keepAlive.start(protocol.keepAlivePeriod());
        }
    }

    private void remove(Link link) {
        links.remove(link);
        at(link.address).remove(link);
        byAddress.remove(link.address, List.of());
        scope.counter(protocol.name() + " links").set(links.size());
    }

    private void send(Bytes datagram, InetSocketAddress to) {
        if (!datagram.isEmpty() && !socket.send(datagram, to)) {
            scope.counter("datagrams not sent").increment();
        }
    }
}

package radio.trellis.dstar.internal.gateway;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.socket.DatagramListener;
import radio.trellis.api.socket.UdpSocket;
import radio.trellis.api.text.Table;
import radio.trellis.dstar.internal.control.Directory;
import radio.trellis.dstar.internal.stream.LastHeard;
import radio.trellis.dstar.internal.stream.Reporting;
import radio.trellis.dstar.internal.stream.Sink;
import radio.trellis.dstar.internal.stream.Streams;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsrp;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Piece;
import radio.trellis.dstar.internal.wire.SlowData;
import radio.trellis.dstar.internal.wire.Voice;

/** A D-STAR gateway: takes what its repeaters hear, and does what each header's RPT2 and URCALL ask. */
public final class Gateway implements Reporting {
    private static final int STATE_VERSION = 1;
    private static final int MAX_ECHO_FRAMES = 3000;

    private final Scope scope;
    private final GatewaySettings settings;
    private final Site site;
    private final Streams fromRadios;
    private final DextraLinks dextra;
    private final Optional<OpenNetwork> network;
    private final SlowDataFeed slowData;

    public Gateway(Scope scope, GatewaySettings settings) {
        this.scope = scope;
        this.settings = settings;
        UdpSocket socket = scope.bindUdp(settings.listen(), new FromRepeaters());
        Site repeaters = new Site(
                settings.repeaters().entrySet().stream()
                        .map(entry -> new Repeater(
                                scope, socket, Calls.field(settings.call(), entry.getKey()), entry.getValue()))
                        .toList(),
                settings.blocked(),
                new LastHeard(scope),
                scope.counter("transmissions blocked"));
        this.site = repeaters;
        this.fromRadios = new Streams(scope, this::route);
        this.dextra = new DextraLinks(scope, settings, site);
        this.network =
                settings.membership().map(membership -> new OpenNetwork(scope, settings.call(), membership, repeaters));
        Optional<State> saved = scope.inherited(STATE_VERSION);
        this.slowData = new SlowDataFeed(
                scope,
                settings.aprs(),
                settings.drats().flatMap(module -> repeaters.find(Calls.field(settings.call(), module))),
                saved.map(state -> state.getPart("slowData")));
        saved.ifPresent(this::restore);
        for (Repeater repeater : site.repeaters()) {
            String target = settings.links().get(repeater.module);
            String key = "start " + repeater.call;
            if (target != null
                    && saved.filter(state ->
                                    state.has(key) && state.getString(key).equals(target))
                            .isEmpty()) {
                link(repeater, target);
            }
        }
    }

    @Override
    public State save() {
        State state = State.version(STATE_VERSION)
                .put("heard", site.heard().save())
                .put("streams", fromRadios.save())
                .put("dextra", dextra.save())
                .put("slowData", slowData.save());
        site.repeaters().forEach(repeater -> state.put(repeater.call, repeater.save()));
        settings.links()
                .forEach((module, target) -> state.put("start " + Calls.field(settings.call(), module), target));
        network.ifPresent(member -> state.put("network", member.save()));
        return state;
    }

    @Override
    public void links(Table table) {
        dextra.list(table);
        network.ifPresent(member -> member.list(table));
    }

    @Override
    public LastHeard heard() {
        return site.heard();
    }

    @Override
    public void directory(Table table) {
        network.ifPresent(member -> member.directory(table));
    }

    /** Links a module as URCALL would. */
    public String link(char module, String target) {
        if (!link(repeater(module), target)) {
            throw new IllegalArgumentException(
                    Calls.base(target) + " is neither in hosts nor this gateway's reflector");
        }
        return "Linking " + module + " to " + target + ".";
    }

    public String unlink(char module) {
        unlink(repeater(module));
        return "Unlinked " + module + ".";
    }

    private Repeater repeater(char module) {
        return site.find(Calls.field(settings.call(), module))
                .orElseThrow(() -> new IllegalArgumentException("there is no repeater on module " + module));
    }

    private void restore(State state) {
        site.heard().restore(state.getPart("heard"));
        site.repeaters().stream()
                .filter(repeater -> state.has(repeater.call))
                .forEach(repeater -> repeater.restore(state.getPart(repeater.call)));
        dextra.restore(state.getPart("dextra"));
        Optional<OpenNetwork> stillMember = network.filter(unused -> state.has("network"));
        stillMember.ifPresent(member -> member.restore(state.getPart("network")));
        fromRadios.restore(state.getPart("streams"));
        dextra.restoreStreams(state.getPart("dextra"));
        stillMember.ifPresent(member -> member.restoreStreams(state.getPart("network")));
    }

    private Optional<Repeater> origin(InetSocketAddress source, Header header) {
        return site.find(header.rpt1()).filter(repeater -> repeater.address.equals(source) && site.admits(header));
    }

    private Sink route(InetSocketAddress source, int id, Header header) {
        return origin(source, header)
                .map(repeater -> {
                    site.heard().add(header, repeater.call);
                    Sink onAir = repeater.floor.seize(Sink.NONE);
                    if (isForGateway(header)) {
                        network.ifPresent(member -> member.report(header));
                        return onAir.and(slowData.listen(repeater)).and(obey(repeater, id, header));
                    }
                    return header.rpt2().equals(repeater.call)
                            ? onAir
                            : onAir.and(site.deliver(header.rpt2(), id, header, repeater.call));
                })
                .orElse(Sink.NONE);
    }

    private boolean isForGateway(Header header) {
        return header.rpt2().equals(Calls.field(settings.call(), Calls.GATEWAY));
    }

    private Sink obey(Repeater repeater, int id, Header header) {
        String urCall = header.urCall();
        if (changesLink(repeater, urCall)) {
            return Sink.NONE;
        } else if (urCall.equals("       E")) {
            return echo(repeater);
        } else if (urCall.equals("       I")) {
            return voice -> {
                if (voice.last()) {
                    repeater.announce();
                }
            };
        }
        Optional<Repeater> neighbour = Directory.keyFor(urCall)
                .filter(key -> key.startsWith(Directory.REPEATER))
                .flatMap(key -> site.find(key.substring(1)));
        if (neighbour.isPresent()) {
            return neighbour.get().transmit(id, header);
        }
        Sink open = network.map(member -> member.transmit(repeater, id, header)).orElse(Sink.NONE);
        return urCall.equals(Calls.CQ) ? open.and(dextra.transmit(repeater, id, header)) : open;
    }

    private boolean changesLink(Repeater repeater, String urCall) {
        if (urCall.equals("       U")) {
            unlink(repeater);
        } else if (urCall.equals("       L")) {
            Optional.ofNullable(settings.links().get(repeater.module)).ifPresent(target -> link(repeater, target));
        } else if (urCall.matches("[A-Z0-9][A-Z0-9 ]{5}[A-Z]L")) {
            link(repeater, Calls.field(urCall.substring(0, 6), urCall.charAt(6)));
        } else {
            return false;
        }
        return true;
    }

    private boolean link(Repeater repeater, String target) {
        boolean byDextra = settings.hosts().containsKey(Calls.base(target));
        if (!byDextra && network.filter(member -> member.mayOffer(target)).isEmpty()) {
            repeater.play("INFO", SlowData.ofText(Calls.base(target) + " is unknown"));
            return false;
        }
        if (!dextra.isLinked(repeater, target)) {
            dextra.unlink(repeater);
            network.ifPresent(member -> member.leave(repeater));
            repeater.showLink(target, false);
            if (byDextra) {
                dextra.link(repeater, target);
            } else {
                network.orElseThrow().join(repeater, target);
            }
        }
        return true;
    }

    private void unlink(Repeater repeater) {
        dextra.unlink(repeater);
        network.ifPresent(member -> member.leave(repeater));
        repeater.showUnlinked("Not linked");
    }

    private static Sink echo(Repeater repeater) {
        List<Voice> recording = new ArrayList<>();
        return voice -> {
            if (voice.last() || recording.size() < MAX_ECHO_FRAMES) {
                recording.add(voice);
            }
            if (voice.last()) {
                repeater.play("ECHO", recording);
            }
        };
    }

    private final class FromRepeaters implements DatagramListener {
        @Override
        public void bound() {
            site.repeaters().forEach(Repeater::sendStatus);
        }

        @Override
        public void received(Bytes datagram, InetSocketAddress from) {
            if (!settings.repeaters().containsValue(from)) {
                scope.counter(Streams.STRANGERS).increment();
                return;
            }
            try {
                Optional<Piece> piece = Dsrp.decode(datagram);
                if (piece.isPresent() && Dsrp.isBusy(datagram)) {
                    // A user must be able to unlink a reflector that never stops talking.
                    piece.map(Piece::header)
                            .filter(Gateway.this::isForGateway)
                            .ifPresent(header ->
                                    origin(from, header).ifPresent(repeater -> changesLink(repeater, header.urCall())));
                } else if (piece.isPresent()) {
                    fromRadios.accept(from, piece.get());
                } else if (Dsrp.isPoll(datagram)) {
                    site.repeaters().stream()
                            .filter(repeater -> repeater.address.equals(from))
                            .forEach(Repeater::sendStatus);
                }
            } catch (MalformedException e) {
                scope.badInput("the repeater at " + Addresses.format(from) + " sent " + e.getMessage());
            }
        }
    }
}

package radio.trellis.drats.internal.link;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.Scope;
import radio.trellis.drats.internal.position.Sentences;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Deframer;
import radio.trellis.drats.internal.wire.Hazards;

/** Where the links meet. The node's own station is on all of them; the ratflector joins those that are bridged. */
public final class Hub {
    private final Scope scope;
    private final Optional<String> ownName;
    private final Stations stations;
    private final Map<String, Link> links = new LinkedHashMap<>();
    private BiConsumer<Link, Ddt2Frame> listener = (link, frame) -> {};

    /** With no name of its own, it is only a ratflector. */
    public Hub(Scope scope, Optional<String> ownName) {
        this.scope = scope;
        this.ownName = ownName;
        this.stations = new Stations(scope);
    }

    /** Sets who is shown every sound frame, whoever it is for. */
    public void listen(BiConsumer<Link, Ddt2Frame> newListener) {
        listener = newListener;
    }

    public Stations stations() {
        return stations;
    }

    public List<Link> links() {
        return List.copyOf(links.values());
    }

    /** Sends one of the node's own frames where its destination was heard, or else everywhere. */
    public boolean send(Ddt2Frame frame) {
        return send(frame, link -> true) > 0;
    }

    /** The same, on only some links. Returns how many took it. */
    public int send(Ddt2Frame frame, Predicate<Link> allowed) {
        Reach reach = reach(frame.destination());
        Bytes classic = Classic.encode(frame);
        int taken = 0;
        for (Link link : linksTo(frame.destination())) {
            if (allowed.test(link)) {
                // Chat that came compressed is passed on plain, and may then be too long.
                boolean sent = classic.length() <= Deframer.MAX_FRAME && link.send(frame, classic, reach);
                scope.counter(sent ? "frames sent" : "frames dropped").increment();
                taken += sent ? 1 : 0;
            }
        }
        return taken;
    }

    /** That of the narrowest link by which a frame to this station would leave. */
    public Pace pace(String station) {
        return linksTo(station).stream()
                .map(link -> link.pace(reach(station)))
                .min(Comparator.comparingInt(Pace::room).thenComparing(pace -> pace.bitrate() == 0))
                .orElse(Pace.WIRE);
    }

    void add(Link link) {
        links.put(link.name(), link);
    }

    void remove(Link link) {
        links.remove(link.name(), link);
    }

    void received(Link from, Ddt2Frame frame, Reach reach) {
        if (frame.isWarmUp() || isOwn(frame.source())) {
            return;
        }
        try {
            Hazards.check(frame);
            if (frame.isSentence()) {
                Sentences.check(frame.body().toLatin1());
            }
        } catch (MalformedException e) {
            scope.badInput(from.name() + ": " + e.getMessage());
            return;
        }
        scope.counter("frames received").increment();
        if (!frame.isSentence()) {
            stations.heard(frame.source(), from.name(), reach);
        }
        if (from.isBridged() && !isOwn(frame.destination())) {
            scope.counter("frames relayed").add(send(frame, link -> link.isBridged() && !link.equals(from)));
        }
        listener.accept(from, frame);
    }

    Deframer newDeframer(String link) {
        return new Deframer(cause -> scope.badInput(link + ": " + cause));
    }

    private boolean isOwn(String name) {
        return ownName.filter(name::equals).isPresent();
    }

    private Optional<Link> linkOf(String station) {
        return stations.fresh(station).map(heard -> links.get(heard.link())).filter(Link::isUp);
    }

    private Reach reach(String station) {
        return linkOf(station)
                .flatMap(link -> stations.fresh(station))
                .map(Stations.Station::reach)
                .orElse(Reach.PLAIN);
    }

    private List<Link> linksTo(String station) {
        return linkOf(station)
                .map(List::of)
                .orElseGet(() -> links.values().stream().filter(Link::isUp).toList());
    }
}

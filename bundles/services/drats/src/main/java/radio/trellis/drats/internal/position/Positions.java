package radio.trellis.drats.internal.position;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.port.Packet;
import radio.trellis.api.position.AprsPositions;
import radio.trellis.api.position.Fix;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.user.Throttle;
import radio.trellis.drats.internal.link.Hub;
import radio.trellis.drats.internal.link.Link;
import radio.trellis.drats.internal.link.Stations;
import radio.trellis.drats.internal.wire.Ddt2Frame;

/** Keeps where stations are, and passes that to and from APRS. */
public final class Positions {
    private static final Callsign SOFTWARE = Callsign.parse("APRATS");

    private final Scope scope;
    private final Hub hub;
    private final Settings settings;
    private final Supplier<Optional<AprsPositions>> aprs;
    private final Map<String, Sighting> byStation = new LinkedHashMap<>();
    private final Throttle eachStation = new Throttle(1, Duration.ofMinutes(1));
    private final Throttle allStations = new Throttle(6, Duration.ofSeconds(10));

    /**
     * What the sysop has chosen.
     *
     * @param call what APRS packets are sent as
     * @param toAprs the ports on which D-RATS positions are sent
     * @param fromAprs the ports whose APRS positions go to D-RATS
     */
    public record Settings(
            Callsign call, Optional<Fix> own, List<String> toAprs, List<String> fromAprs, List<Callsign> via) {}

    /** A position, and the link or port that it came by. */
    public record Sighting(Fix fix, String link, long heardAt) {}

    public Positions(
            Scope scope, Hub hub, Settings settings, Supplier<Optional<AprsPositions>> aprs, Optional<State> saved) {
        this.scope = scope;
        this.hub = hub;
        this.settings = settings;
        this.aprs = aprs;
        saved.ifPresent(this::restore);
        if (!settings.fromAprs().isEmpty()) {
            scope.ports().subscribe(this::fromAprs);
        }
    }

    public List<Sighting> all() {
        return List.copyOf(byStation.values());
    }

    public Optional<Fix> of(String station) {
        return Optional.ofNullable(byStation.get(station)).map(Sighting::fix);
    }

    /** Takes a sentence, or chat that is one. Returns false if it is only chat. */
    public boolean heard(Link link, Ddt2Frame frame) {
        try {
            Sentences.read(frame.body().toLatin1(), aprs.get()).ifPresent(fix -> {
                keep(new Sighting(fix, link.name(), scope.now()));
                toAprs(fix);
            });
            return true;
        } catch (MalformedException e) {
            if (frame.isSentence()) {
                scope.badInput(link.name() + ": " + e.getMessage());
            }
            return frame.isSentence();
        }
    }

    /** Sends a station's position, or with "." the node's, on a link. Returns false if it is not known. */
    public boolean report(String station, Link link) {
        boolean own = station.equals(".") || station.equals(settings.call().toString());
        Optional<Ddt2Frame> sentence = (own ? settings.own() : of(station)).flatMap(this::sentence);
        // Quirk: D-RATS discards what comes before a frame in the same read, so the job's answer has to go first.
        sentence.ifPresent(frame -> scope.execute(() -> hub.send(frame, link::equals)));
        return sentence.isPresent();
    }

    public State save() {
        return State.part()
                .put("each", eachStation.save())
                .put(
                        "sightings",
                        byStation.values(),
                        seen -> State.part()
                                .put("station", seen.fix().station())
                                .put("latitude", seen.fix().latitude())
                                .put("longitude", seen.fix().longitude())
                                .put("symbol", seen.fix().symbol())
                                .put("comment", seen.fix().comment())
                                .put("link", seen.link())
                                .put("heard", seen.heardAt()));
    }

    private void restore(State saved) {
        eachStation.restore(saved.getPart("each"));
        for (State part : saved.getList("sightings")) {
            Fix fix = new Fix(
                    part.getString("station"),
                    part.getDouble("latitude"),
                    part.getDouble("longitude"),
                    part.getString("symbol"),
                    part.getString("comment"));
            keep(new Sighting(fix, part.getString("link"), part.getLong("heard")));
        }
    }

    private void keep(Sighting sighting) {
        byStation.remove(sighting.fix().station());
        byStation.put(sighting.fix().station(), sighting);
        if (byStation.size() > Stations.LIMIT) {
            byStation.remove(byStation.keySet().iterator().next());
        }
    }

    private Optional<Ddt2Frame> sentence(Fix fix) {
        return aprs.get().map(format -> Ddt2Frame.sentence(Sentences.gpsA(fix, format)));
    }

    /** As a third-party packet, so that the node transmits under its own callsign. */
    private void toAprs(Fix fix) {
        Optional<AprsPositions> format = aprs.get();
        String station = fix.station().replaceAll(" +", "-");
        if (settings.toAprs().isEmpty()
                || format.isEmpty()
                || !station.matches("[A-Z0-9]{3,7}(-[A-Z0-9]{1,2})?")
                || !eachStation.admit(station, scope.now())
                || !allStations.admit("", scope.now())) {
            return;
        }
        Bytes information = Bytes.latin1("}" + station + ">" + SOFTWARE + ",DSTAR," + settings.call() + "*:")
                .concat(format.get().write(fix));
        Frame packet = Frame.ui(SOFTWARE, settings.call(), Hop.unused(settings.via()), Pid.TEXT, information);
        settings.toAprs().forEach(name -> scope.ports().find(name).ifPresent(port -> port.transmit(packet)));
        scope.counter("positions to APRS").increment();
    }

    /** Only over the internet: a busy APRS channel would fill a D-RATS one. */
    private void fromAprs(Packet packet) {
        Optional<Frame> ui = packet.frame().filter(frame -> frame.isUi() && frame.uiPid() == Pid.TEXT);
        Optional<AprsPositions> format = aprs.get();
        if (ui.isEmpty()
                || format.isEmpty()
                || !settings.fromAprs().contains(packet.port().name())) {
            return;
        }
        try {
            Frame frame = ui.get();
            format.get()
                    .read(frame.source().toString(), frame.destination().toString(), frame.uiInformation())
                    .ifPresent(fix -> {
                        keep(new Sighting(fix, "APRS " + packet.port().name(), scope.now()));
                        if (eachStation.admit(fix.station(), scope.now())) {
                            sentence(fix).ifPresent(sentence -> hub.send(sentence, link -> !link.isRadio()));
                            scope.counter("positions from APRS").increment();
                        }
                    });
        } catch (MalformedException e) {
            scope.badInput(packet.port().name() + ": " + e.getMessage());
        }
    }
}

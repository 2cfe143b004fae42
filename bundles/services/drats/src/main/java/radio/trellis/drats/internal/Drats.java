package radio.trellis.drats.internal;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.position.Fix;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;
import radio.trellis.drats.internal.link.Hub;
import radio.trellis.drats.internal.link.Links;
import radio.trellis.drats.internal.link.Stations;
import radio.trellis.drats.internal.position.Positions;

/** The links, the ratflector between them and the station on them. They are one service, as they share the ports. */
public final class Drats implements Service {
    private static final int STATE_VERSION = 1;

    private final Scope scope;
    private final Hub hub;
    private final Optional<Station> station;
    private final Links links;

    public Drats(Scope scope, Settings settings, Neighbours neighbours) {
        Optional<State> saved = scope.inherited(STATE_VERSION);
        this.scope = scope;
        this.hub = new Hub(scope, settings.station().map(Settings.Station::name));
        this.links = new Links(scope, hub, settings.links(), neighbours.passwords(), Links.part(saved, "links"));
        this.station =
                settings.station().map(own -> new Station(scope, hub, own, neighbours, Links.part(saved, "station")));
        station.ifPresent(own -> hub.listen(own::received));
    }

    /**
     * The node's own station.
     *
     * @throws IllegalArgumentException if it is only a ratflector
     */
    public Station station() {
        return station.orElseThrow(
                () -> new IllegalArgumentException("this node is only a ratflector: add a [drats] section"));
    }

    public Table links() {
        Table table = new Table("Link", "Bridged", "State");
        hub.links().forEach(link -> table.add(link.name(), link.isBridged() ? "yes" : "no", link.describe()));
        return table;
    }

    /** Those heard, then those of which only a position is known. */
    public Table stations() {
        Table table = new Table("Station", "Link", "Heard", "Form", "Status", "Position");
        Map<String, Positions.Sighting> sightings = new LinkedHashMap<>();
        station.ifPresent(own ->
                own.positions().all().forEach(seen -> sightings.put(seen.fix().station(), seen)));
        for (Stations.Station heard : hub.stations().all()) {
            String position = Optional.ofNullable(sightings.remove(heard.name()))
                    .map(Drats::place)
                    .orElse("");
            table.add(
                    heard.name(),
                    heard.link(),
                    ago(heard.heardAt()),
                    heard.reach().compact() ? "compact" : "classic",
                    heard.status(),
                    position);
        }
        sightings.forEach((name, seen) -> table.add(name, seen.link(), ago(seen.heardAt()), "", "", place(seen)));
        return table;
    }

    @Override
    public State save() {
        State state = State.version(STATE_VERSION).put("links", links.save());
        station.ifPresent(own -> state.put("station", own.save()));
        return state;
    }

    @Override
    public void stop() {
        station.ifPresent(own -> own.gateway().stop());
    }

    private String ago(long time) {
        return Durations.format(
                        Duration.ofSeconds(Duration.ofNanos(scope.now() - time).toSeconds())) + " ago";
    }

    private static String place(Positions.Sighting seen) {
        Fix fix = seen.fix();
        return String.format(
                Locale.ROOT, "%.4f, %.4f %s %s", fix.latitude(), fix.longitude(), fix.symbol(), fix.comment());
    }
}

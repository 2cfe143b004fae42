package radio.trellis.web.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.position.AprsPositions;
import radio.trellis.api.position.Fix;
import radio.trellis.api.service.State;

/** Where the stations heard most recently said that they are. */
final class Positions {
    private static final int MAX_STATIONS = 1000;

    private final Map<String, Fix> fixes = new LinkedHashMap<>();

    void note(Frame frame, AprsPositions aprs) {
        try {
            aprs.read(frame.source().toString(), frame.destination().toString(), frame.uiInformation())
                    .ifPresent(this::add);
        } catch (MalformedException e) {
            // The station stays where it last was, and the monitor shows the damage.
        }
    }

    synchronized Optional<Fix> of(Callsign station) {
        return Optional.ofNullable(fixes.get(station.toString()));
    }

    synchronized State save() {
        return State.part()
                .put(
                        "fixes",
                        fixes.values(),
                        fix -> State.part()
                                .put("station", fix.station())
                                .put("latitude", fix.latitude())
                                .put("longitude", fix.longitude())
                                .put("symbol", fix.symbol())
                                .put("comment", fix.comment()));
    }

    void restore(State saved) {
        for (State fix : saved.getList("fixes")) {
            add(new Fix(
                    fix.getString("station"),
                    fix.getDouble("latitude"),
                    fix.getDouble("longitude"),
                    fix.getString("symbol"),
                    fix.getString("comment")));
        }
    }

    private synchronized void add(Fix fix) {
        fixes.remove(fix.station());
        String comment = fix.comment().substring(0, Math.min(fix.comment().length(), 80));
        fixes.put(fix.station(), new Fix(fix.station(), fix.latitude(), fix.longitude(), fix.symbol(), comment));
        if (fixes.size() > MAX_STATIONS) {
            fixes.remove(fixes.keySet().iterator().next());
        }
    }
}

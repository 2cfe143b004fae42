package radio.trellis.runtime.importer;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * The beacon sections of aprx.conf.
 *
 * @param transmitters the ports that may send
 */
record AprxBeacons(Draft draft, Map<String, String> portsByCall, List<String> transmitters) {
    private static final Map<String, String> SYNONYMS =
            Map.of("to", "interface", "for", "srccall", "dest", "dstcall", "name", "object");

    void convert(Block keys) {
        String mode = "both";
        for (Statement line : keys.all("BEACONMODE", "BEACON")) {
            if (line.key().equals("BEACONMODE")) {
                mode = line.carry().word(0).toLowerCase(Locale.ROOT);
            } else {
                beacon(line, mode, keys);
            }
        }
    }

    private void beacon(Statement line, String mode, Block keys) {
        Map<String, String> options = new LinkedHashMap<>();
        Iterator<String> words = line.words().iterator();
        while (words.hasNext()) {
            String option = words.next().toLowerCase(Locale.ROOT);
            options.put(
                    SYNONYMS.getOrDefault(option, option),
                    words.hasNext() && !option.equals("timefix") ? words.next() : "");
        }
        String only = options.remove("interface");
        List<String> radios = transmitters.stream()
                .filter(port ->
                        !mode.equals("aprsis") && (only == null || port.equals(portsByCall.get(Words.upper(only)))))
                .toList();
        boolean internet = !mode.equals("radio") && draft.has("igate");
        if (options.containsKey("item")) {
            line.skip("there are objects, but no items");
            return;
        }
        if (!options.containsKey("lat") && !options.containsKey("raw")) {
            line.skip("a beacon needs a fixed text, or a latitude and longitude");
            return;
        } else if (radios.isEmpty() && !internet) {
            line.skip("it has no transmitter or server to go to");
            return;
        }
        Section beacon = draft.beacon(line)
                .set("every", "20m")
                .convert("every", keys, "CYCLE-SIZE", time -> time.matches("\\d+") ? time + "s" : time);
        if (internet) {
            beacon.set("igate", "yes", line);
        }
        if (radios.isEmpty()) {
            beacon.set("radio", "no", line);
        } else {
            beacon.add("ports", radios, line);
        }
        if (only != null && portsByCall.containsKey(Words.upper(only))) {
            options.putIfAbsent("srccall", only);
        }
        Beacons.move(options, "lat", beacon, "latitude", Words::angle, line);
        Beacons.move(options, "lon", beacon, "longitude", Words::angle, line);
        Beacons.move(options, "srccall", beacon, "call", Words::upper, line);
        Beacons.move(options, "dstcall", beacon, "to", Words::upper, line);
        Beacons.move(options, "symbol", beacon, "symbol", symbol -> symbol, line);
        Beacons.move(options, "object", beacon, "object", name -> name, line);
        Beacons.move(options, "comment", beacon, "text", Words::unescape, line);
        Beacons.move(options, "raw", beacon, "text", Words::unescape, line);
        Beacons.moveVia(options, beacon, line);
        Beacons.reportRest(options, line);
    }
}

package radio.trellis.runtime.importer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The beacon lines of direwolf.conf. */
final class DireWolfBeacons {
    private static final Map<String, String> SYMBOLS =
            Map.of("digi", "/#", "igate", "/&", "house", "/-", "home", "/-", "car", "/>", "repeater", "/r");
    private static final List<String> PHG = List.of("power", "height", "gain");
    private static final List<String> DIRECTIONS = List.of("NE", "E", "SE", "S", "SW", "W", "NW", "N");

    private DireWolfBeacons() {}

    static void convert(Statement line, Draft draft) {
        Map<String, String> options = new LinkedHashMap<>();
        for (String word : line.words()) {
            List<String> pair = List.of(word.split("=", 2));
            options.put(pair.get(0).toLowerCase(Locale.ROOT).replaceFirst("^lon$", "long"), Words.at(pair, 1));
        }
        String target = Words.upper(options.getOrDefault("sendto", "0"));
        if (!options.containsKey(line.key().equals("CBEACON") ? "info" : "lat")
                || options.getOrDefault("dest", "").matches("(?i)SPEECH|MORSE.*|DTMF.*")
                || target.startsWith("R")) {
            line.skip("a beacon is a packet that is sent, with a fixed text or a latitude and longitude");
            return;
        }
        options.remove("sendto");
        line.note(DireWolf.MOVED);
        Section beacon = draft.beacon(line).set("every", "10m").set("delay", "1m");
        if (target.startsWith("I")) {
            beacon.set("igate", "yes", line).set("radio", "no", line);
        } else {
            beacon.add("ports", DireWolf.name(target.replaceFirst("^[TX]", "")), line);
        }
        Beacons.move(options, "every", beacon, "every", DireWolfBeacons::duration, line);
        Beacons.move(options, "delay", beacon, "delay", DireWolfBeacons::duration, line);
        Beacons.move(options, "lat", beacon, "latitude", Words::angle, line);
        Beacons.move(options, "long", beacon, "longitude", Words::angle, line);
        Beacons.move(options, "objname", beacon, "object", name -> name, line);
        if (beacon.keys().contains("latitude") && PHG.stream().anyMatch(options::containsKey)) {
            options.put("comment", coverage(options) + options.getOrDefault("comment", ""));
        }
        Beacons.move(options, "comment", beacon, "text", Words::unescape, line);
        Beacons.move(options, "info", beacon, "text", Words::unescape, line);
        Beacons.move(options, "source", beacon, "call", Words::upper, line);
        Beacons.move(options, "dest", beacon, "to", Words::upper, line);
        Beacons.moveVia(options, beacon, line);
        if (beacon.keys().contains("latitude")) {
            options.putIfAbsent("symbol", "house");
            Beacons.move(options, "symbol", beacon, "symbol", name -> symbol(name, options.remove("overlay")), line);
        }
        Beacons.reportRest(options, line);
    }

    /** Takes out the power, height, gain and direction, and gives them as APRS codes them. */
    private static String coverage(Map<String, String> options) {
        double watts = number(options.get("power"));
        double feet = Math.max(10, number(options.get("height")));
        String code = "PHG" + digit(Math.sqrt(watts)) + digit(Math.log(feet / 10) / Math.log(2))
                + digit(number(options.get("gain")))
                + (DIRECTIONS.indexOf(Words.upper(options.getOrDefault("dir", ""))) + 1);
        options.keySet().removeAll(Set.of("power", "height", "gain", "dir"));
        return code;
    }

    private static double number(@Nullable String typed) {
        return typed != null && typed.matches("\\d{1,6}(\\.\\d+)?") ? Double.parseDouble(typed) : 0;
    }

    private static long digit(double value) {
        return Math.min(9, Math.round(value));
    }

    private static String symbol(String name, @Nullable String overlay) {
        String symbol = SYMBOLS.getOrDefault(name.toLowerCase(Locale.ROOT), name);
        return overlay != null && symbol.length() == 2 ? overlay + symbol.charAt(1) : symbol;
    }

    /** Minutes, or minutes and seconds. */
    private static String duration(String typed) {
        return typed.contains(":") ? (typed.replace(":", "m ") + "s").replaceAll("^0m | 0+s$", "") : typed + "m";
    }
}

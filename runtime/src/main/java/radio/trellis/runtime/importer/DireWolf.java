package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** direwolf.conf. Dire Wolf stays as the modem, and the node takes over its digipeater, IGate and beacons. */
final class DireWolf {
    private static final String MOVED = "remove this from direwolf.conf, or both programs will do it";
    private static final Pattern STAYS = Pattern.compile(
            "ADEVICE\\d?|ACHANNELS|ARATE|PTT|DCD|CON|DWAIT|SLOTTIME|PERSIST|TXTAIL|FIX_BITS|FX25TX|IL2PTX|DTMF|TT\\w+");
    private static final Pattern NEW_N = Pattern.compile("([A-Z]{1,5})(\\d|\\[[\\d-]+])-(\\d|\\[[\\d-]+])");
    private static final Map<String, String> SYMBOLS =
            Map.of("digi", "/#", "igate", "/&", "house", "/-", "home", "/-", "car", "/>", "repeater", "/r");

    private final Draft draft;
    private final Block main = new Block();
    private final Map<Integer, Block> channels = new TreeMap<>();

    DireWolf(Sources sources, Path file, Draft draft) throws IOException {
        this.draft = draft;
        int channel = 0;
        int number = 0;
        for (String raw : sources.lines(file)) {
            number++;
            String line = Words.beforeHash(raw);
            if (line.isEmpty()) {
                continue;
            }
            Statement statement = sources.split(file, number, line, "\\s+");
            switch (statement.key()) {
                case "CHANNEL" -> {
                    channel = Words.number(statement.carry().word(0), channel);
                    channels.putIfAbsent(channel, new Block());
                }
                case "MYCALL", "MODEM", "TXDELAY", "FULLDUP" ->
                    channels.computeIfAbsent(channel, unused -> new Block()).add(statement);
                default -> main.add(statement);
            }
            if (STAYS.matcher(statement.key()).matches()) {
                statement.skip("it stays with Dire Wolf, which is still the modem");
            }
        }
    }

    void convert() {
        if (channels.isEmpty()) {
            channels.put(0, new Block());
        }
        channels.values().stream()
                .flatMap(channel -> channel.find("MYCALL").stream())
                .findFirst()
                .ifPresent(call -> draft.section("node").set("call", Words.upper(call.word(0)), call));
        channels.forEach(this::port);
        main.all("DIGIPEAT").forEach(this::digipeat);
        if (draft.has("aprs")) {
            draft.section("aprs").copy("duplicate-window", main, "DEDUPE", "s");
        }
        for (Statement line : main.all("CDIGIPEAT")) {
            draft.section("digipeater").add("ports", List.of(name(line.word(0)), name(line.word(1))), line);
            line.note(MOVED);
            if (!line.word(2).isEmpty()) {
                line.except("its aliases");
            }
        }
        main.find("IGSERVER").ifPresent(this::igate);
        if (!draft.has("igate")) {
            main.skip("an IGate needs both IGSERVER and IGLOGIN", "IGSERVER", "IGLOGIN", "IGTXVIA", "IGTXLIMIT");
        }
        main.all("PBEACON", "OBEACON", "CBEACON").forEach(this::beacon);
    }

    private static String name(String channel) {
        return Words.port(Words.number(channel, -1) + 1);
    }

    private void port(int channel, Block keys) {
        Section port = draft.port(channel + 1);
        String kiss = Words.at(Words.split(main.use("KISSPORT", "8001")), 0);
        if (kiss.equals("0")) {
            port.set("driver", "agwpe").set("address", "127.0.0.1:" + main.use("AGWPORT", "8000"));
        } else {
            port.set("driver", "kiss-tcp").set("address", "127.0.0.1:" + kiss).set("send-parameters", "no");
            main.skip("it stays with Dire Wolf, which is still the modem", "AGWPORT");
        }
        port.set("channel", String.valueOf(channel))
                .convert("call", keys, "MYCALL", Words::upper)
                .convert("bitrate", keys, "MODEM", modem -> Words.at(Words.split(modem), 0))
                .copy("txdelay", keys, "TXDELAY", "0ms")
                .convert("full-duplex", keys, "FULLDUP", Words::toSwitch);
    }

    private void digipeat(Statement line) {
        String from = name(line.word(0));
        String to = name(line.word(1));
        boolean onItself = main.all("DIGIPEAT").stream()
                .anyMatch(other ->
                        name(other.word(0)).equals(from) && name(other.word(1)).equals(from));
        if (!onItself) {
            line.skip("a port repeats to another only if it repeats on itself too");
            return;
        }
        Section aprs = draft.section("aprs").add("ports", from, line).add("prefixes", List.of());
        line.note(MOVED);
        if (!from.equals(to)) {
            aprs.add("cross-band", from + ">" + to, line);
        }
        alternatives(line.word(3)).forEach(pattern -> {
            Matcher wide = NEW_N.matcher(pattern);
            if (pattern.equals("WIDE1-1") && alternatives(line.word(3)).size() == 1) {
                aprs.set("role", "fill-in", line).add("prefixes", "WIDE", line);
            } else if (wide.matches()) {
                int hops =
                        wide.group(2).chars().filter(Character::isDigit).max().orElse('1') - '0';
                aprs.add("prefixes", wide.group(1) + ":" + hops, line);
            } else {
                line.except("the pattern " + pattern);
            }
        });
        for (String pattern : alternatives(line.word(2))) {
            if (Words.isCallsign(pattern)) {
                if (!alternatives(line.word(3)).contains(pattern)) {
                    aprs.add("aliases", pattern, line);
                }
            } else if (NEW_N.matcher(pattern).matches()) {
                aprs.set("trap", "yes", line);
            } else {
                line.except("the pattern " + pattern);
            }
        }
        if (line.word(4).matches("(?i)TRACE|DROP|MARK|PREEMPT")) {
            aprs.set("preempt", "yes", line);
        }
    }

    private static List<String> alternatives(String expression) {
        return Words.split(expression.replaceAll("[$^]", "").replace('|', ' '));
    }

    private void igate(Statement server) {
        Optional<Statement> login = main.find("IGLOGIN");
        if (login.isEmpty()) {
            return;
        }
        String host = server.word(0);
        String port = server.word(1).isEmpty() ? "14580" : server.word(1);
        Section igate = draft.section("igate")
                .set("server", host.matches("[^:]*:\\d+|\\[.*]:\\d+") ? host : Words.endpoint(host, port), server)
                .set("call", Words.upper(login.get().word(0)), login.get())
                .set("passcode", login.get().word(1), login.get())
                .copy("filter", main, "IGFILTER");
        server.note(MOVED);
        main.find("IGTXVIA")
                .ifPresent(
                        via -> igate.add("transmit", name(via.word(0)), via).add("via", Words.items(via.word(1)), via));
        main.find("IGTXLIMIT").ifPresent(limit -> {
            igate.set("rate", limit.word(0), limit);
            limit.except("the limit for five minutes");
        });
    }

    private void beacon(Statement line) {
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
        line.note(MOVED);
        Section beacon = draft.beacon(line).set("every", "10m");
        if (target.startsWith("I")) {
            beacon.set("igate", "yes", line).set("radio", "no", line);
        } else {
            beacon.add("ports", name(target.replaceFirst("^[TX]", "")), line);
        }
        Beacons.move(options, "every", beacon, "every", DireWolf::duration, line);
        Beacons.move(options, "delay", beacon, "delay", DireWolf::duration, line);
        Beacons.move(options, "lat", beacon, "latitude", Words::angle, line);
        Beacons.move(options, "long", beacon, "longitude", Words::angle, line);
        Beacons.move(options, "objname", beacon, "object", name -> name, line);
        Beacons.move(options, "comment", beacon, "text", text -> text, line);
        Beacons.move(options, "info", beacon, "text", text -> text, line);
        Beacons.move(options, "source", beacon, "call", Words::upper, line);
        Beacons.move(options, "dest", beacon, "to", Words::upper, line);
        Beacons.moveVia(options, beacon, line);
        if (beacon.keys().contains("latitude")) {
            options.putIfAbsent("symbol", "house");
            Beacons.move(options, "symbol", beacon, "symbol", name -> symbol(name, options.remove("overlay")), line);
        }
        Beacons.reportRest(options, line);
    }

    private static String symbol(String name, @Nullable String overlay) {
        String symbol = SYMBOLS.getOrDefault(name.toLowerCase(Locale.ROOT), name);
        return overlay != null && symbol.length() == 2 ? overlay + symbol.charAt(1) : symbol;
    }

    /** Minutes, or minutes and seconds. */
    private static String duration(String typed) {
        return typed.contains(":") ? typed.replace(":", "m ") + "s" : typed + "m";
    }
}

package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** direwolf.conf. Dire Wolf stays as the modem, and the node takes over its digipeater, IGate and beacons. */
final class DireWolf {
    static final String MOVED = "remove this from direwolf.conf, or both programs will do it";
    private static final Pattern STAYS = Pattern.compile(
            "(A|PAI|PAO)DEVICE\\d?|ACHANNELS|ARATE|PTT|DCD|CON|TXINH|DWAIT|SLOTTIME|PERSIST|TXTAIL|FIX_BITS|FX25\\w+"
                    + "|IL2PTX|DTMF|SPEECH|TT\\w+|GPS\\w+|WAYPOINT|LOGDIR|LOGFILE|DNSSD\\w*|SERIALKISS\\w*|NULLMODEM|KISSCOPY");
    private static final Pattern NEW_N = Pattern.compile("([A-Z]{1,5})(\\d|\\[[\\d-]+])-(\\d|\\[[\\d-]+])");

    private final Draft draft;
    private final Block main = new Block();
    private final List<Statement> staying = new ArrayList<>();
    private final Map<Integer, Block> channels = new TreeMap<>();

    DireWolf(Sources sources, Path file, Draft draft) throws IOException {
        this.draft = draft;
        int channel = 0;
        int device = 0;
        int number = 0;
        for (String raw : sources.lines(file)) {
            number++;
            String line = Words.beforeHash(raw);
            if (line.isEmpty()) {
                continue;
            }
            Statement statement =
                    sources.split(file, number, line.replaceFirst("(?i)^(C?DIGIPEAT)ER\\b", "$1"), "\\s+");
            switch (statement.key()) {
                case "CHANNEL" -> {
                    channel = Words.number(statement.carry().word(0), channel);
                    channels.putIfAbsent(channel, new Block());
                }
                case "MYCALL", "MODEM", "TXDELAY", "FULLDUP" ->
                    channels.computeIfAbsent(channel, unused -> new Block()).add(statement);
                case "ACHANNELS" -> {
                    if (statement.word(0).equals("2")) {
                        channels.putIfAbsent(2 * device, new Block());
                        channels.putIfAbsent(2 * device + 1, new Block());
                    }
                }
                case "ADEVICE1", "ADEVICE2" -> {
                    device = statement.key().endsWith("1") ? 1 : 2;
                    channels.putIfAbsent(2 * device, new Block());
                }
                default -> main.add(statement);
            }
            if (STAYS.matcher(statement.key()).matches()) {
                staying.add(statement);
            }
        }
    }

    void convert() {
        channels.putIfAbsent(0, new Block());
        draft.closePrompt();
        channels.values().stream()
                .flatMap(channel -> channel.find("MYCALL").stream())
                .findFirst()
                .ifPresent(call -> draft.section("node").set("call", Words.upper(call.word(0)), call));
        channels.forEach(this::port);
        staying.addAll(main.all("KISSPORT", "AGWPORT"));
        draft.section("node").explain("left to Dire Wolf, which is still the modem", staying);
        main.skip("Trellis has no filters, so it passes on more than Dire Wolf did", "FILTER", "CFILTER");
        draft.section("ax25").copy("paclen", main, "PACLEN").copy("retries", main, "RETRY");
        main.all("V20").forEach(old -> draft.section("ax25").add("v20-peers", old.words(), old));
        main.all("DIGIPEAT").forEach(this::digipeat);
        if (draft.has("aprs")) {
            draft.section("aprs").copy("duplicate-window", main, "DEDUPE", "s");
        }
        for (Statement line : main.all("CDIGIPEAT")) {
            draft.section("digipeater").add("ports", List.of(name(line.word(0)), name(line.word(1))), line);
            line.note(MOVED);
            if (!line.word(0).equals(line.word(1))) {
                line.note("each port repeats on itself too, and a frame crosses by naming the other port's call");
            }
            if (!line.word(2).isEmpty()) {
                line.except("its aliases");
            }
        }
        main.find("IGSERVER").ifPresent(this::igate);
        if (!draft.has("igate")) {
            main.skip("an IGate needs both IGSERVER and IGLOGIN", "IGSERVER", "IGLOGIN", "IGTXVIA", "IGTXLIMIT");
        }
        main.all("PBEACON", "OBEACON", "CBEACON").forEach(line -> DireWolfBeacons.convert(line, draft));
    }

    static String name(String channel) {
        return Words.port(Words.number(channel, -1) + 1);
    }

    private void port(int channel, Block keys) {
        Section port = draft.port(channel + 1);
        // A KISSPORT may serve one channel only, which is then its channel 0. Port 8001 is open until one is 0.
        Optional<Statement> shared =
                main.matching("[1-9]\\d*", "KISSPORT").stream().findFirst();
        Optional<Statement> own =
                main.matching("[1-9]\\d*\\s+" + channel, "KISSPORT").stream().findFirst();
        boolean usual = main.matching("0|8001\\s.*", "KISSPORT").isEmpty();
        String kiss = own.or(() -> shared).map(line -> line.word(0)).orElse(usual ? "8001" : "");
        if (kiss.isEmpty()) {
            port.set("driver", "agwpe").set("address", "127.0.0.1:" + main.use("AGWPORT", "8000"));
        } else {
            port.set("driver", "kiss-tcp").set("address", "127.0.0.1:" + kiss).set("send-parameters", "no");
        }
        port.set("channel", String.valueOf(own.isPresent() ? 0 : channel))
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
}

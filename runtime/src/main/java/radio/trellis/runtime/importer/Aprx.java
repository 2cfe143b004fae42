package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** aprx.conf. */
final class Aprx {
    private static final Pattern TAG = Pattern.compile("<\\s*(/?)\\s*([\\w-]*)\\s*([^>]*)>?");

    /** A section between tags. */
    private record Element(String name, Statement start, Block keys, List<Element> children) {
        List<Element> all(String wanted) {
            return children.stream().filter(child -> child.name.equals(wanted)).toList();
        }

        void skip(String reason) {
            start.skip(reason);
            keys.skipAll(reason);
            children.forEach(child -> child.skip(reason));
        }
    }

    private static final Set<String> TOP_LEVEL =
            Set.of("APRSIS", "LOGGING", "INTERFACE", "BEACON", "TELEMETRY", "DIGIPEATER");
    private static final int MAX_DEPTH = 8;

    private final Draft draft;
    private final Element root;
    private final Map<String, String> portsByCall = new HashMap<>();
    private final Map<Statement, String> aliases = new LinkedHashMap<>();
    private final List<String> transmitters = new ArrayList<>();
    private String mycall = "N0CALL";
    private String myloc = "";
    private int ports;

    Aprx(Sources sources, Path file, Draft draft) throws IOException {
        this.draft = draft;
        root = new Element("", sources.add(file, 0, "", "").carry(), new Block(), new ArrayList<>());
        List<Element> open = new ArrayList<>(List.of(root));
        List<String> lines = sources.lines(file);
        int next = 0;
        while (next < lines.size()) {
            int number = next + 1;
            StringBuilder joined = new StringBuilder(Words.beforeHash(lines.get(next++)));
            while (!joined.isEmpty() && joined.charAt(joined.length() - 1) == '\\' && next < lines.size()) {
                joined.setCharAt(joined.length() - 1, ' ');
                joined.append(Words.beforeHash(lines.get(next++)));
            }
            Matcher tag = TAG.matcher(joined);
            if (tag.matches()) {
                tag(
                        open,
                        !tag.group(1).isEmpty(),
                        sources.add(file, number, tag.group(2), tag.group(3).strip()));
            } else if (!joined.isEmpty()) {
                String line = joined.toString().replace("$mycall", mycall).replace("$myloc", myloc);
                Statement statement = sources.split(file, number, line, "\\s+");
                open.get(open.size() - 1).keys().add(statement);
                if (statement.key().equals("MYCALL") && Words.isCallsign(statement.word(0))) {
                    mycall = Words.upper(statement.word(0));
                } else if (statement.key().equals("MYLOC") && statement.value().length() < 80) {
                    myloc = statement.carry().value();
                }
            }
        }
    }

    /** Closing tags get misspelt or forgotten, so any one closes the innermost section. */
    private static void tag(List<Element> open, boolean closing, Statement tag) {
        tag.carry();
        int keep = closing ? open.size() - 1 : TOP_LEVEL.contains(tag.key()) ? 1 : Math.min(open.size(), MAX_DEPTH);
        open.subList(Math.max(keep, 1), open.size()).clear();
        if (!closing) {
            Element element = new Element(tag.key(), tag, new Block(), new ArrayList<>());
            open.get(open.size() - 1).children().add(element);
            open.add(element);
        }
    }

    void convert() {
        root.keys()
                .find("MYCALL")
                .ifPresent(call -> draft.section("node").set("call", Words.upper(call.word(0)), call));
        draft.closePrompt();
        root.all("INTERFACE").forEach(this::device);
        root.all("APRSIS").forEach(this::igate);
        root.all("DIGIPEATER").forEach(this::digipeater);
        root.all("BEACON")
                .forEach(beacons -> new AprxBeacons(draft, portsByCall, transmitters).convert(beacons.keys()));
        root.all("LOGGING").forEach(log -> {
            log.keys().skip("add [capture] to record frames", "RFLOG");
            draft.section("node")
                    .explain("the log and the lock are in the home", log.keys().all("APRXLOG", "PIDFILE"));
        });
        root.all("TELEMETRY").forEach(telemetry -> telemetry.skip("Trellis sends no telemetry"));
    }

    private void device(Element element) {
        Optional<Statement> found = element.keys().find("SERIAL-DEVICE", "TCP-DEVICE");
        if (found.isEmpty()
                || !Words.upper(found.get().value()).matches(".*\\s(X?KISS|SMACK|CRC16|XORSUM|BPQCRC)\\b.*")) {
            element.skip("only KISS on a serial line or TCP is supported");
            return;
        }
        Statement device = found.get();
        String mode = Words.upper(device.value());
        for (Element radio : element.all("KISS-SUBIF").isEmpty() ? List.of(element) : element.all("KISS-SUBIF")) {
            Section port = draft.port(++ports);
            if (device.key().equals("TCP-DEVICE")) {
                port.set("driver", "kiss-tcp").set("address", Words.endpoint(device.word(0), device.word(1)), device);
            } else {
                port.set("driver", "kiss-serial")
                        .set("device", device.word(0), device)
                        .set("speed", device.word(1), device);
            }
            if (!mode.matches(".*\\sKISS\\b.*")) {
                port.set("checksum", mode.matches(".*\\s(SMACK|CRC16)\\b.*") ? "smack" : "bpq", device);
            }
            if (!radio.start().value().isEmpty()) {
                port.set("channel", radio.start().value(), radio.start());
            }
            boolean transmits = Words.isYes(radio.keys().use("TX-OK", ""));
            port.set("transmit", transmits ? "yes" : "no")
                    .set("send-parameters", "no")
                    .convert("call", radio.keys(), "CALLSIGN", Words::upper);
            portsByCall.putIfAbsent(Words.upper(radio.keys().use("CALLSIGN", mycall)), Words.port(ports));
            radio.keys().all("ALIAS").forEach(alias -> aliases.put(alias, Words.port(ports)));
            if (transmits) {
                transmitters.add(Words.port(ports));
            }
        }
        element.keys().skip("set tnc or startup to put the TNC into KISS mode", "INITSTRING");
    }

    private void igate(Element element) {
        Block keys = element.keys();
        Optional<Statement> server = keys.find("SERVER");
        if (server.isEmpty() || draft.has("igate")) {
            element.skip("the IGate has exactly one server");
            return;
        }
        String port = server.get().word(1).isEmpty() ? "14580" : server.get().word(1);
        Section igate = draft.section("igate")
                .set("server", Words.endpoint(server.get().word(0), port), server.get())
                .convert("call", keys, "LOGIN", Words::upper)
                .set("passcode", "-1")
                .copy("passcode", keys, "PASSCODE");
        List<Statement> filters = keys.all("FILTER");
        if (!filters.isEmpty()) {
            igate.set(
                    "filter",
                    filters.stream().flatMap(filter -> filter.words().stream()).collect(Collectors.joining(" ")),
                    filters.toArray(Statement[]::new));
        }
    }

    private void digipeater(Element element) {
        Block own = element.keys();
        String out = portsByCall.get(Words.upper(own.use("TRANSMITTER", own.use("TRANSMIT", mycall))));
        if (out == null || !transmitters.contains(out)) {
            element.skip("its transmitter is not an imported interface with tx-ok");
            return;
        }
        for (Element source : element.all("SOURCE")) {
            Block keys = source.keys();
            String from = Words.upper(keys.use("SOURCE", keys.use("INTERFACE", "")));
            String in = portsByCall.get(from);
            if (from.equals("APRSIS") && draft.has("igate")) {
                Section igate = draft.section("igate").add("transmit", out, source.start());
                keys.find("MSG-PATH")
                        .or(() -> keys.find("VIA-PATH"))
                        .ifPresent(via -> igate.add("via", Words.items(via.value()), via));
                keys.find("RELAY-TYPE").ifPresent(Statement::carry);
                keys.skip("only messages for local stations are sent by radio", "FILTER");
            } else if (in != null && (in.equals(out) || !transmitters.contains(in))) {
                repeat(element, source, in, out);
            } else {
                source.skip("its source is neither the transmitter nor a receiver; see cross-band in [aprs]");
            }
        }
    }

    /** A receiver's port cannot transmit, so what it hears goes out on the transmitter's alone. */
    private void repeat(Element digipeater, Element source, String in, String out) {
        Block keys = source.keys();
        String type = keys.use("RELAY-TYPE", "digipeat");
        if (!type.matches("(?i)digipeat(e[dr])?|directonly")) {
            source.skip("there is no such relay-type");
            return;
        }
        Section aprs = draft.section("aprs").add("ports", List.of(out, in), source.start());
        if (!in.equals(out)) {
            aprs.add("cross-band", in + ">" + out, source.start());
        }
        if (type.equalsIgnoreCase("directonly")) {
            aprs.set("role", "fill-in", source.start());
            keys.find("RELAY-TYPE").ifPresent(line -> line.note("only WIDE1-1 is answered now"));
        }
        keys.skip("Trellis has no filters, so it repeats more than aprx did", "FILTER", "REGEX-FILTER");
        aprs.copy("viscous-delay", keys, "VISCOUS-DELAY", "s");
        if (!aprs.keys().contains("max-hops")) {
            aprs.set("max-hops", "4");
        }
        for (Element rules : Stream.concat(digipeater.children().stream(), source.children().stream())
                .toList()) {
            aprs.copy("max-hops", rules.keys(), "MAXREQ");
            rules.keys().find("KEYS").ifPresent(line -> aprs.add("prefixes", Words.items(line.value()), line));
        }
        if (!aprs.keys().contains("prefixes")) {
            aprs.add("prefixes", List.of("WIDE", "TRACE", "RELAY"));
        }
        if (!aliases.containsValue(out)) {
            aprs.add("aliases", List.of("RELAY", "WIDE", "TRACE"));
        }
        aliases.forEach((line, port) -> {
            if (port.equals(out)) {
                aprs.add("aliases", Words.items(line.value()), line);
            }
        });
    }
}

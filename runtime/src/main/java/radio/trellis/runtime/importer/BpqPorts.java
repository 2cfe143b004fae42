package radio.trellis.runtime.importer;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The PORT blocks of bpq32.cfg. */
final class BpqPorts {
    private static final String[] RESTRICTIONS = {
        "VALIDCALLS", "L3ONLY", "UIONLY", "USERS", "PERMITTEDAPPLS", "MAXDIGIS", "IGNOREUNLOCKEDROUTES", "INP3ONLY"
    };

    private final Block main;
    private final Draft draft;
    private final Set<Integer> imported = new TreeSet<>();
    private final Set<Integer> withNetrom = new HashSet<>();
    private final BpqTelnet telnet;

    BpqPorts(Block main, Draft draft, BpqTelnet telnet) {
        this.telnet = telnet;
        this.main = main;
        this.draft = draft;
    }

    void convert(List<BpqFile.Port> ports) {
        Map<Integer, BpqFile.Port> byNumber = new TreeMap<>();
        int place = 0;
        for (BpqFile.Port port : ports) {
            int number = port.keys().number("PORTNUM", ++place);
            if (number < 1 || number > Draft.MAX_PORTS || byNumber.putIfAbsent(number, port) != null) {
                skip(port, "it needs a number of its own, from 1 to " + Draft.MAX_PORTS);
            }
        }
        byNumber.forEach((number, port) -> {
            if (driver(number, port)) {
                imported.add(number);
                common(number, port.keys());
            }
        });
    }

    Set<Integer> imported() {
        return imported;
    }

    /** A locked route may use a port that has no broadcasts. */
    void requireNetrom(int number) {
        if (withNetrom.add(number)) {
            draft.section("netrom").add("ports", Words.port(number) + ":0");
        }
    }

    /** False if it is no port here. */
    private boolean driver(int number, BpqFile.Port port) {
        Block keys = port.keys();
        String type = keys.use("TYPE", "");
        String driver =
                Words.upper(keys.use("DRIVER", keys.use("DLLNAME", type))).replace(".DLL", "");
        if (driver.equals("ASYNC") && keys.use("PROTOCOL", "KISS").matches("(?i)KISS")) {
            if (keys.find("IPADDR").isPresent()
                    && (keys.all("TCPPORT").isEmpty()
                            || !keys.matching("0\\.0\\.0\\.0", "IPADDR").isEmpty())) {
                skip(port, "Trellis reaches a TNC over TCP, and only as the caller");
                return false;
            }
            kiss(port(number), keys);
            return true;
        }
        switch (driver) {
            case "BPQAXIP" -> axudp(port(number), port.driver());
            case "UZ7HO" -> server(port(number).set("driver", "agwpe"), "8000", port);
            case "KISSHF" -> server(port(number).set("driver", "kiss-tcp"), "8100", port);
            case "BPQTOAGW" -> {
                String hex = keys.use("IOADDR", "1F40").replaceFirst("(?i)H$", "");
                String tcp = hex.matches("\\p{XDigit}{1,4}") ? String.valueOf(Integer.parseInt(hex, 16)) : hex;
                server(port(number).set("driver", "agwpe"), tcp, port);
                for (Statement at : port.driver().all()) {
                    if (at.word(0).matches("\\d+")) {
                        port(number).set("address", Words.endpoint(at.key().toLowerCase(Locale.ROOT), at.word(0)), at);
                        if (at.words().size() > 2) {
                            port(number).set("user", at.word(1), at).set("password", at.word(2), at);
                        }
                    }
                }
            }
            case "INTERNAL", "LOOPBACK" -> port(number).set("driver", "loopback");
            case "TELNET" -> {
                telnet.convert(port.driver());
                port.keys().all("ID", "QUALITY").forEach(Statement::carry);
                port.start().note("telnet is a server here, not a port");
                return false;
            }
            default -> {
                skip(port, "Trellis has no driver for this port");
                return false;
            }
        }
        return true;
    }

    private static void server(Section section, String usualPort, BpqFile.Port port) {
        section.set("address", "127.0.0.1:" + usualPort).convert("channel", port.keys(), "CHANNEL", BpqPorts::channel);
        port.driver().find("ADDR").ifPresent(at -> section.set("address", Words.endpoint(at.word(0), at.word(1)), at));
    }

    private Section port(int number) {
        draft.reservePortsBelow(number);
        return draft.port(number);
    }

    private static void skip(BpqFile.Port port, String reason) {
        port.start().skip(reason);
        List.of(port.keys(), port.driver()).forEach(block -> block.skipAll("its port is not imported"));
    }

    private static String channel(String letter) {
        return letter.matches("(?i)[A-P]") ? String.valueOf(Words.upper(letter).charAt(0) - 'A') : letter;
    }

    private static void kiss(Section port, Block keys) {
        if (keys.find("IPADDR").isPresent()) {
            port.set("driver", "kiss-tcp")
                    .set("address", Words.endpoint(keys.use("IPADDR", ""), keys.use("TCPPORT", "")));
            port.explain("the TNC is reached over TCP, so there is no serial line", keys.all("SPEED", "COMPORT"));
        } else {
            port.set("driver", "kiss-serial")
                    .convert("device", keys, "COMPORT", name -> name.matches("\\d+") ? "COM" + name : name)
                    .copy("speed", keys, "SPEED");
            keys.matching("\\d+", "COMPORT").forEach(com -> com.note("except on Windows, give the device's path"));
        }
        port.convert("channel", keys, "CHANNEL", BpqPorts::channel)
                .copy("persistence", keys, "PERSIST")
                .copy("slot-time", keys, "SLOTTIME", "ms")
                .copy("tx-tail", keys, "TXTAIL", "ms");
        for (Statement options : keys.all("KISSOPTIONS")) {
            for (String option : Words.items(Words.upper(options.value()).replace('+', ','))) {
                switch (option) {
                    case "ACKMODE" -> port.set("ackmode", "yes", options);
                    case "NOPARAMS" -> port.set("send-parameters", "no", options);
                    case "CHECKSUM" -> port.set("checksum", "bpq", options);
                    case "D700" -> port.set("tnc", "tm-d700", options);
                    case "TRACKER" -> port.set("tnc", "scs-tracker", options);
                    default -> options.except("the option " + option);
                }
            }
        }
    }

    private static void axudp(Section port, Block driver) {
        port.set("driver", "axudp").add("broadcast", List.of());
        List<Statement> sockets = driver.all("UDP");
        sockets.stream().findFirst().ifPresent(udp -> port.set("listen", "0.0.0.0:" + udp.word(0), udp));
        port.explain("stations are always listed as heard", driver.all("MHEARD"));
        sockets.stream().skip(1).forEach(udp -> udp.skip("a port listens on one UDP port"));
        driver.all("BROADCAST").forEach(to -> port.add("broadcast", to.word(0), to));
        if (driver.all("BROADCAST").isEmpty()) {
            port.add("broadcast", "none");
        }
        driver.skip("allow lists the networks from which strangers may call", "AUTOADDMAP");
        for (Statement map : driver.all("MAP")) {
            List<String> options =
                    new ArrayList<>(Words.from(Words.split(Words.upper(Words.beforeHash(map.value()))), 2));
            String udp = option(options, "UDP");
            if (udp.isEmpty()) {
                map.skip("only peers on UDP are supported, not raw IP or TCP");
                continue;
            } else if (map.word(0).equalsIgnoreCase("DUMMY")) {
                map.skip("it reports to a map, which Trellis does not");
                continue;
            } else if (!port.keys().contains("listen")) {
                port.set("listen", "0.0.0.0:" + udp, map);
            }
            port.add("peers", Words.upper(map.word(0)) + "@" + Words.endpoint(map.word(1), udp), map);
            if (!options.remove("B")) {
                port.add("quiet-peers", Words.upper(map.word(0)), map);
            }
            String keepalive = option(options, "KEEPALIVE");
            if (!keepalive.isEmpty()) {
                port.set("keepalive", keepalive + "s");
            }
            if (!options.isEmpty()) {
                map.except(String.join(" ", options));
            }
        }
    }

    /** Takes a word and its value out of a list. */
    private static String option(List<String> words, String name) {
        int at = words.indexOf(name);
        if (at < 0 || at + 1 == words.size()) {
            return "";
        }
        words.remove(at);
        return words.remove(at);
    }

    private void common(int number, Block keys) {
        String name = Words.port(number);
        draft.port(number)
                .copy("description", keys, "ID")
                .convert("call", keys, "PORTCALL", Words::upper)
                .copy("txdelay", keys, "TXDELAY", "ms")
                .convert("full-duplex", keys, "FULLDUP", Words::toSwitch);
        draft.section("ax25 " + name)
                .copy("paclen", keys, "PACLEN")
                .copy("window", keys, "MAXFRAME")
                .copy("retries", keys, "RETRIES");
        draft.port(number)
                .explain("timers adapt; set bitrate if a radio is not 1200 bit/s", keys.all("FRACK", "RESPTIME"))
                .explain("stations are always listed as heard", keys.matching("Y.*", "MHEARD"))
                .explain("there is no such restriction", keys.matching("0", RESTRICTIONS));
        keys.matching("(?!0$).+", RESTRICTIONS).forEach(line -> line.skip(Bpq.OPEN_TO_ALL));
        int quality = keys.number("QUALITY", 0);
        if (quality > 0) {
            withNetrom.add(number);
            draft.section("netrom").add("ports", name + ":" + Math.min(quality, 255));
            if (keys.number("ENABLEINP3", 0) + keys.number("ALLOWINP3", 0) > 0) {
                draft.section("netrom").set("inp3", "yes");
            }
        }
        keys.matching("[1-9]\\d*", "MINQUAL")
                .forEach(line -> line.skip("a broadcast has the same nodes on every port"));
        keys.matching("[1-9]\\d*", "INTERLOCK", "TXPORT")
                .forEach(line -> line.skip("each port has a radio of its own"));
        int digipeat = keys.number("DIGIFLAG", 0);
        if (digipeat == 1) {
            draft.section("digipeater").add("ports", name);
        } else if (digipeat != 0) {
            keys.skip("[digipeater] repeats every kind of frame; [aprs] repeats only UI", "DIGIFLAG");
        }
        if (keys.number("DIGIPORT", 0) != 0) {
            keys.skip("a frame leaves on the port whose call it names", "DIGIPORT");
        }
        keys.find("UNPROTO").ifPresent(path -> beacon(name, keys, path));
    }

    private void beacon(String port, Block keys, Statement path) {
        int minutes = main.number("BTINTERVAL", main.all("SIMPLE").isEmpty() ? 0 : 60);
        if (minutes == 0 || main.find("BTEXT").isEmpty()) {
            path.skip("there is no BTEXT, or BTINTERVAL is 0");
            return;
        }
        Section beacon = draft.beacon(path)
                .add("ports", port)
                .copy("text", main, "BTEXT")
                .set("every", minutes + "m", main.all("BTINTERVAL").toArray(Statement[]::new))
                .copy("call", keys, "BCALL");
        Beacons.path(beacon, Words.items(path.value()), path);
    }
}

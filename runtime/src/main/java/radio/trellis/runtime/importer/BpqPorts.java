package radio.trellis.runtime.importer;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The PORT blocks of bpq32.cfg. */
final class BpqPorts {
    private final Block main;
    private final Draft draft;
    private final Set<Integer> imported = new TreeSet<>();
    private final Set<Integer> withNetrom = new HashSet<>();
    private Optional<Statement> commandPorts = Optional.empty();

    BpqPorts(Block main, Draft draft) {
        this.main = main;
        this.draft = draft;
    }

    void convert(List<BpqFile.Port> ports) {
        Map<Integer, BpqFile.Port> byNumber = new TreeMap<>();
        int place = 0;
        for (BpqFile.Port port : ports) {
            if (byNumber.putIfAbsent(port.keys().number("PORTNUM", ++place), port) != null) {
                skip(port, "another port has its number");
            }
        }
        int position = 0;
        for (Map.Entry<Integer, BpqFile.Port> entry : byNumber.entrySet()) {
            int number = entry.getKey();
            if (driver(number, entry.getValue())) {
                imported.add(number);
                common(number, entry.getValue().keys());
            } else {
                draft.port(number)
                        .set("driver", "loopback")
                        .set("transmit", "no")
                        .set("description", "Not in use");
            }
            if (++position != number) {
                entry.getValue().start().note("callers know this port as p" + number + " or number " + position);
            }
        }
    }

    Set<Integer> imported() {
        return imported;
    }

    /** Empty text if CMDPORT has none in that place. */
    String commandPort(int index) {
        return commandPorts
                .map(ports -> Words.at(Words.items(ports.carry().value()), index))
                .orElse("");
    }

    /** A locked route may use a port that has no broadcasts. */
    void requireNetrom(int number) {
        if (withNetrom.add(number)) {
            draft.section("netrom").add("ports", Words.port(number) + ":0");
        }
    }

    /** False if the port only keeps its number. */
    private boolean driver(int number, BpqFile.Port port) {
        Block keys = port.keys();
        String type = keys.use("TYPE", "");
        String driver =
                Words.upper(keys.use("DRIVER", keys.use("DLLNAME", type))).replace(".DLL", "");
        if (driver.equals("ASYNC") && keys.use("PROTOCOL", "KISS").matches("(?i)KISS")) {
            if (!keys.all("UDPPORT").isEmpty()) {
                skip(port, "there is no KISS over UDP; an idle port keeps its number");
                return false;
            }
            kiss(draft.port(number), keys);
            return true;
        }
        switch (driver) {
            case "BPQAXIP" -> axudp(draft.port(number), port.driver());
            case "UZ7HO" -> {
                Section section = draft.port(number).set("driver", "agwpe");
                section.set("address", "127.0.0.1:8000").convert("channel", keys, "CHANNEL", BpqPorts::channel);
                port.driver()
                        .find("ADDR")
                        .ifPresent(at -> section.set("address", Words.endpoint(at.word(0), at.word(1)), at));
            }
            case "INTERNAL", "LOOPBACK" -> draft.port(number).set("driver", "loopback");
            case "TELNET" -> {
                telnet(port.driver());
                port.start().note("telnet is not a port here; an idle port keeps its number");
                return false;
            }
            default -> {
                skip(port, "Trellis has no driver for this port; an idle port keeps its number");
                return false;
            }
        }
        return true;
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
            keys.skip("the TNC is reached over TCP", "SPEED", "COMPORT");
        } else {
            port.set("driver", "kiss-serial")
                    .convert("device", keys, "COMPORT", name -> name.matches("\\d+") ? "COM" + name : name)
                    .copy("speed", keys, "SPEED");
        }
        port.convert("channel", keys, "CHANNEL", BpqPorts::channel)
                .copy("persistence", keys, "PERSIST")
                .copy("slot-time", keys, "SLOTTIME", "ms")
                .copy("tx-tail", keys, "TXTAIL", "ms");
        for (Statement options : keys.all("KISSOPTIONS")) {
            for (String option : Words.items(Words.upper(options.value()))) {
                switch (option) {
                    case "ACKMODE" -> port.set("ackmode", "yes", options);
                    case "NOPARAMS" -> port.set("send-parameters", "no", options);
                    case "CHECKSUM" -> port.set("checksum", "bpq", options);
                    case "D700" -> port.set("tnc", "tm-d700", options);
                    default -> options.except("the option " + option);
                }
            }
        }
    }

    private static void axudp(Section port, Block driver) {
        port.set("driver", "axudp").add("broadcast", List.of());
        List<Statement> sockets = driver.all("UDP");
        sockets.stream().findFirst().ifPresent(udp -> port.set("listen", "0.0.0.0:" + udp.word(0), udp));
        sockets.stream().skip(1).forEach(udp -> udp.skip("a port listens on one UDP port"));
        driver.all("BROADCAST").forEach(to -> port.add("broadcast", to.word(0), to));
        if (driver.all("BROADCAST").isEmpty()) {
            port.add("broadcast", "none");
        }
        driver.skip("allow lists the networks from which strangers may call", "AUTOADDMAP");
        for (Statement map : driver.all("MAP")) {
            List<String> options = new ArrayList<>(Words.from(Words.split(Words.upper(map.value())), 2));
            String udp = option(options, "UDP");
            if (udp.isEmpty()) {
                map.skip("only peers on UDP are supported, not raw IP or TCP");
                continue;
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

    private void telnet(Block driver) {
        driver.find("TCPPORT").ifPresent(port -> {
            draft.section("telnet")
                    .set("listen", "127.0.0.1:" + port.value(), port)
                    .copy("max-sessions", driver, "MAXSESSIONS");
            port.note(Bpq.LOOPBACK_ONLY);
        });
        driver.find("HTTPPORT").ifPresent(port -> {
            draft.section("web").set("listen", "127.0.0.1:" + port.value(), port);
            port.note(Bpq.LOOPBACK_ONLY);
        });
        commandPorts = driver.find("CMDPORT");
        for (Statement user : driver.all("USER")) {
            String call = Words.upper(user.field(2).matches("(\"\")?") ? user.field(0) : user.field(2));
            if (!Words.isCallsign(call) || user.field(1).matches("(\"\")?") || call.equals("ANON")) {
                user.skip("a user needs a callsign and a password");
            } else if (draft.has("user " + call)) {
                user.skip("an earlier user has the same callsign");
            } else {
                Section section = draft.section("user " + call).set("password", user.field(1), user);
                if (user.field(4).equalsIgnoreCase("SYSOP")) {
                    section.set("level", "255");
                }
                if (!call.equalsIgnoreCase(user.field(0))) {
                    user.note("this user now logs in with the callsign");
                }
                if (!user.field(3).matches("(\"\")?")) {
                    user.except("its command: every user starts at the prompt");
                }
            }
        }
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
        keys.skip("timers adapt by themselves; set bitrate if the channel is not 1200 bit/s", "FRACK", "RESPTIME");
        keys.find("MHEARD").filter(heard -> Words.isYes(heard.value())).ifPresent(Statement::carry);
        int quality = keys.number("QUALITY", 0);
        if (quality > 0) {
            withNetrom.add(number);
            draft.section("netrom").add("ports", name + ":" + Math.min(quality, 255));
            if (keys.number("ENABLEINP3", 0) + keys.number("ALLOWINP3", 0) > 0) {
                draft.section("netrom").set("inp3", "yes");
            }
        }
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

package radio.trellis.runtime.importer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What bpq32.cfg says of the node as a whole. */
final class Bpq {
    static final String LOOPBACK_ONLY = "it listens on 127.0.0.1; change listen to open it to other machines";
    private static final Pattern HOST = Pattern.compile("(?i)C\\s+\\d+\\s+HOST\\s+(\\d{1,2})\\b(.*)");

    private final BpqFile file;
    private final Block main;
    private final Draft draft;
    private final BpqPorts ports;

    Bpq(BpqFile file, Draft draft) {
        this.file = file;
        this.main = file.main;
        this.draft = draft;
        this.ports = new BpqPorts(main, draft);
    }

    void convert() {
        draft.section("node")
                .convert("call", main, "NODECALL", Words::upper)
                .copy("alias", main, "NODEALIAS")
                .copy("sysop-password", main, "PASSWORD");
        ports.convert(file.ports);
        draft.section("prompt").copy("idle", main, "IDLETIME", "s");
        draft.section("ax25").copy("paclen", main, "PACLEN");
        if (main.number("IDINTERVAL", -1) == 0) {
            draft.section("id").set("enabled", "no");
            main.skip("IDINTERVAL is 0", "IDMSG");
        } else {
            draft.section("id").copy("every", main, "IDINTERVAL", "m").copy("text", main, "IDMSG");
        }
        main.find("CTEXT").ifPresent(text -> draft.text("welcome", text.value() + "\n", text));
        main.find("INFOMSG").ifPresent(text -> draft.text("info", text.value() + "\n", text));
        if (main.number("AGWPORT", 0) > 0) {
            draft.section("agwpe-server").convert("listen", main, "AGWPORT", port -> "127.0.0.1:" + port);
            main.find("AGWPORT").ifPresent(port -> port.note(LOOPBACK_ONLY));
        }
        file.routes.all().forEach(this::route);
        main.all("APPLICATION").forEach(this::application);
        main.skip("use the newer APPLICATION lines, or write [application] sections", "APPLICATIONS");
        main.skip("there is no BPQ chat; see [roundtable]", "LINCHAT");
        main.skip("BPQMail's messages, users and forwarding are in other files, which are not read", "LINMAIL");
        netrom();
        new BpqAprs(file.aprs, draft, ports.imported()).convert();
    }

    private void netrom() {
        List<Statement> simple = main.all("SIMPLE");
        simple.forEach(Statement::carry);
        if (!draft.has("netrom")) {
            main.skip(
                    "no port has a QUALITY, so NET/ROM is off",
                    "NODESINTERVAL MINQUAL OBSINIT OBSMIN L3TIMETOLIVE L4TIMEOUT L4DELAY L4RETRIES L4WINDOW MAXNODES"
                            .split(" ", -1));
            return;
        }
        Section netrom = draft.section("netrom");
        if (!simple.isEmpty()) {
            netrom.set("min-quality", "150")
                    .set("min-obsolescence", "5")
                    .set("ack-delay", "10s")
                    .set("retries", "3");
        }
        netrom.copy("broadcast", main, "NODESINTERVAL", "m")
                .copy("min-quality", main, "MINQUAL")
                .copy("obsolescence", main, "OBSINIT")
                .copy("min-obsolescence", main, "OBSMIN")
                .copy("max-nodes", main, "MAXNODES")
                .copy("ttl", main, "L3TIMETOLIVE")
                .copy("timeout", main, "L4TIMEOUT", "s")
                .copy("ack-delay", main, "L4DELAY", "s")
                .copy("retries", main, "L4RETRIES")
                .copy("window", main, "L4WINDOW")
                .copy("max-hops", main, "MAXHOPS")
                .convert("compress", main, "L4COMPRESS", Words::toSwitch);
    }

    private void route(Statement line) {
        Map<String, String> parts = new LinkedHashMap<>();
        List<String> names = List.of("CALL", "QUALITY", "PORT", "MAXFRAME", "FRACK", "PACLEN", "INP3");
        List<String> fields = line.value().contains("=") ? Words.items(line.value()) : line.fields();
        for (int i = 0; i < fields.size(); i++) {
            String[] pair = Words.upper(fields.get(i)).split("=", 2);
            parts.put(pair.length == 2 ? pair[0] : Words.at(names, i), pair[pair.length - 1]);
        }
        int port = Words.number(parts.getOrDefault("PORT", ""), 0);
        List<String> path = Words.split(parts.getOrDefault("CALL", ""));
        if (!ports.imported().contains(port) || !Words.isCallsign(Words.at(path, 0))) {
            line.skip("a route needs a callsign, a quality and a port that was imported");
            return;
        }
        ports.requireNetrom(port);
        String neighbour = String.join(
                " ",
                Words.port(port),
                path.get(0),
                parts.getOrDefault("QUALITY", ""),
                String.join(" ", Words.from(path, 1)));
        draft.section("netrom").add("neighbours", neighbour.strip(), line);
        int flags = Words.number(parts.getOrDefault("INP3", ""), 0);
        if (flags % 2 == 1) {
            draft.section("netrom").set("inp3", "yes");
        }
        parts.keySet().removeAll(Set.of("CALL", "QUALITY", "PORT", "INP3"));
        if (flags > 1 || parts.values().stream().anyMatch(value -> !value.matches("0?"))) {
            line.except("its link settings, which adapt by themselves");
        }
    }

    private void application(Statement line) {
        String name = Words.upper(line.field(1));
        String command = line.field(2);
        String call = Words.upper(line.field(3));
        Matcher host = HOST.matcher(command);
        if (!name.matches("[A-Z0-9-]+")) {
            line.skip("it has no name");
            return;
        } else if (host.matches()) {
            String port = ports.commandPort(Integer.parseInt(host.group(1)));
            if (port.isEmpty()) {
                line.skip("CMDPORT has no port in that place");
                return;
            }
            Section application = draft.section("application " + name).set("address", "tcp:127.0.0.1:" + port, line);
            if (!call.isEmpty()) {
                application.set("call", call, line);
            }
            if (Words.upper(host.group(2)).contains("NOCALL")) {
                application.set("send-call", "no");
            }
        } else if (!command.isEmpty()) {
            draft.section("alias " + name).set("command", Words.command(command), line);
            if (!call.isEmpty()) {
                line.except("its callsign: it becomes a command of the prompt");
            }
            return;
        } else if (name.equals("BBS") && !main.all("LINMAIL").isEmpty()) {
            draft.section("mail").set("call", call, line);
            draft.section("bbs").because(line);
        } else {
            line.skip("its program must attach by [agwpe-server] or [application]");
            return;
        }
        if (Words.number(line.field(5), 0) > 0 && draft.has("netrom")) {
            draft.section("netrom").add("applications", line.field(4) + ":" + call + " " + line.field(5), line);
        }
    }
}

package radio.trellis.runtime.importer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What bpq32.cfg says of the node as a whole. */
final class Bpq {
    static final String OPEN_TO_ALL = "Trellis has no such restriction, so it lets in more than BPQ did";

    private final BpqFile file;
    private final Block main;
    private final Draft draft;
    private final BpqTelnet telnet;
    private final BpqPorts ports;

    Bpq(BpqFile file, Draft draft) {
        this.file = file;
        this.main = file.main;
        this.draft = draft;
        this.telnet = new BpqTelnet(draft);
        this.ports = new BpqPorts(main, draft, telnet);
    }

    void convert() {
        draft.section("node").convert("call", main, "NODECALL", Words::upper).copy("alias", main, "NODEALIAS");
        main.find("PASSWORD").ifPresent(draft::sysopPassword);
        ports.convert(file.ports);
        draft.section("node")
                .explain("tables grow as they are needed", main.all("BUFFERS", "MAXLINKS", "MAXROUTES", "MAXCIRCUITS"))
                .explain("this is always on", main.matching("1", "BBS", "NODE", "FULL_CTEXT", "AUTOSAVE", "HIDENODES"));
        main.skip(OPEN_TO_ALL, "EXCLUDE");
        draft.section("prompt").copy("idle", main, "IDLETIME", "s");
        main.matching("0", "NODE").forEach(off -> draft.section("prompt").set("enabled", "no", off));
        if (!main.all("SIMPLE").isEmpty()) {
            draft.section("ax25").set("paclen", "236");
        }
        draft.section("ax25")
                .copy("paclen", main, "PACLEN")
                .copy("keepalive", main, "T3", "s")
                .convert("compress", main, "L2COMPRESS", Words::toSwitch)
                .convert("v22", main, "ONLYVER2POINT0", only -> Words.isYes(only) ? "no" : "yes");
        if (main.number("IDINTERVAL", -1) == 0) {
            draft.section("id").set("enabled", "no");
            main.skip("IDINTERVAL is 0", "IDMSG");
        } else {
            draft.section("id")
                    .copy("every", main, "IDINTERVAL", "m")
                    .convert("text", main, "IDMSG", text -> text.replaceAll("\\s+", " "));
            main.matching("(?s).*\n.*", "IDMSG").forEach(text -> text.note("it is sent as one line"));
        }
        if (draft.has("beacon b1")) {
            main.matching("(?s).*\n.*", "BTEXT").forEach(text -> text.note("it is sent as one line"));
        } else {
            main.skip("no port has UNPROTO, or BTINTERVAL is 0", "BTEXT", "BTINTERVAL");
        }
        main.find("CTEXT").ifPresent(text -> draft.text("welcome.txt", text.value() + "\n", text));
        main.find("INFOMSG").ifPresent(text -> draft.text("info.txt", text.value() + "\n", text));
        if (main.number("AGWPORT", 0) > 0) {
            main.find("AGWPORT")
                    .ifPresent(port -> draft.section("agwpe-server").set("listen", Words.loopback(port), port));
        }
        file.routes.all().forEach(this::route);
        new BpqApplications(main, draft, ports.imported(), telnet).convert();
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
        main.skip("NET/ROM uses the node's own callsign, so tell your neighbours", "NETROMCALL");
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
                .copy("max-time", main, "MAXRTT", "s")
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
                parts.getOrDefault("QUALITY", "0"),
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
}

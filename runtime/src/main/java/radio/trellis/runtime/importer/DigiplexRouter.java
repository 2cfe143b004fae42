package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The NET/ROM sections of DIGIPLEX.INI, and ROUTES.INI. */
final class DigiplexRouter {
    private static final String OFF = "no port has the NET/ROM router on";
    /** Of a full table of 8,000 nodes, at 11 a frame. */
    private static final int FRAMES_IN_A_BROADCAST = 728;

    private static final String RELEARNT = "it was learnt from broadcasts, and will be again";

    private final Draft draft;
    private final Block router;
    private final Block netrom;
    private final Map<Integer, Integer> qualities = new HashMap<>();
    private final boolean enabled;

    DigiplexRouter(Draft draft, Block router, Block netrom) {
        this.draft = draft;
        this.router = router;
        this.netrom = netrom;
        boolean routing = Words.isYes(router.use("ENABLED", ""));
        enabled = Words.isYes(router.use("NETROM", "")) && routing;
    }

    void addPort(int number, Statement line) {
        if (enabled) {
            int quality = Words.number(line.field(3), -1);
            qualities.put(number, quality < 0 ? netrom.number("L3QUALDEF", 192) : quality);
            draft.section("netrom").add("ports", Words.port(number) + ":" + qualities.get(number), line);
        }
    }

    void convert(Block applications, Block blocked) {
        if (qualities.isEmpty()) {
            List.of(netrom, applications, blocked).forEach(block -> block.skipAll(OFF));
            return;
        }
        long cycle = router.number("MASTER", 60_000);
        int poll = Math.max(1, netrom.number("L3POLL", 60));
        Section section = draft.section("netrom")
                .set(
                        "broadcast",
                        Words.duration(cycle * poll + "ms"),
                        netrom.all("L3POLL").toArray(Statement[]::new))
                .copy("min-quality", netrom, "L3QUALMIN")
                .copy("window", netrom, "L4WINDOW")
                .copy("idle", netrom, "L4TIMEOUT", "ms")
                .convert("max-time", netrom, "RTTMAX", DigiplexRouter::horizon)
                .copy("probe", netrom, "RTTQUERY", "ms")
                .convert("compress", netrom, "COMPRESS", Words::toSwitch)
                .set("inp3", "yes")
                .convert("inp3", netrom, "INP3", Words::toSwitch);
        obsolescence(section, poll);
        section.explain("the quality of a port that gives none; each has its own in ports", netrom.all("L3QUALDEF"))
                .explain("a round trip is measured before a route uses it, so none is assumed", netrom.all("RTTINI"))
                .explain("routes are always broadcast", router.matching("YES", "PUBLISH"))
                .explain("learnt routes are always saved, in data/netrom-routes.txt", router.all("ROUTES"))
                .explain("saved routes are always loaded at the start", router.matching("YES", "LOADROUTE"));
        router.matching("NOT?", "LOADROUTE").forEach(off -> off.skip("routes that this node saves are always loaded"));
        if (Words.number(netrom.use("L3MAXFRAME", ""), 0) >= FRAMES_IN_A_BROADCAST) {
            section.explain("even a full table needs fewer frames", netrom.all("L3MAXFRAME"));
        } else {
            netrom.skip("a broadcast has every node; min-quality and max-nodes shorten it", "L3MAXFRAME");
        }
        for (Statement application : applications.all()) {
            // Quirk: the manual's sample has a port number first, and its text has none.
            int call = application.field(0).matches("\\d+") ? 1 : 0;
            String name = application.field(call + 1) + ":" + application.field(call);
            section.add(
                    "applications",
                    (name + " " + netrom.use("L3QUALAPP", netrom.use("L4QUALAPP", ""))).strip(),
                    application);
            application.note("its program must attach to this node, by [agwpe-server] or [application]");
        }
        for (Statement block : blocked.all()) {
            section.add("blocked", Words.port(Words.number(block.field(0), 0)) + " " + block.field(1), block);
        }
    }

    /** DigiPlex counts down at each master cycle and drops a route at the minimum; Trellis at each broadcast, to 0. */
    private void obsolescence(Section section, int cyclesPerBroadcast) {
        Statement[] origins = netrom.all("L3OBSMIN", "L3OBSMAX").toArray(Statement[]::new);
        if (origins.length > 0) {
            int cycles = Math.max(1, netrom.number("L3OBSMAX", 60) - netrom.number("L3OBSMIN", 1));
            int broadcasts = (cycles + cyclesPerBroadcast - 1) / cyclesPerBroadcast;
            section.set("obsolescence", String.valueOf(broadcasts + 1), origins).set("min-obsolescence", "1");
        }
    }

    /** Ten minutes means unreachable in both programs, but here the key is the longest time that is not. */
    private static String horizon(String millis) {
        return millis.equals("600000") ? "599s" : Words.duration(millis + "ms");
    }

    /** The file is a snapshot of what was heard. Locking all of it would advertise dead nodes for ever. */
    void readRoutes(Sources sources, Path ini) throws IOException {
        Optional<Path> file = Sources.named(ini, router.use("ROUTES", "ROUTES.INI"));
        if (file.isEmpty()) {
            router.find("ROUTES").ifPresent(name -> name.note("it is not beside this file, so no route was locked"));
            return;
        }
        boolean load = Words.isYes(router.use("LOADROUTE", "YES"));
        List<Statement> lines = new ArrayList<>();
        int number = 0;
        for (String line : sources.lines(file.get())) {
            number++;
            if (!line.isBlank() && !line.strip().startsWith(";")) {
                lines.add(sources.split(file.get(), number, Words.upper(line), "\\s+"));
            }
        }
        if (!load || qualities.isEmpty()) {
            lines.forEach(line -> line.skip(load ? OFF : "LOADROUTE is off"));
            return;
        }
        Set<String> locked = new HashSet<>();
        lines.stream().filter(line -> adds(line, "NODE")).forEach(line -> neighbour(line, locked));
        lines.stream().filter(line -> adds(line, "ROUTE")).forEach(line -> route(line, locked));
    }

    private static boolean adds(Statement line, String what) {
        return line.word(0).equals("NETROM")
                && line.word(1).equals(what)
                && line.word(2).equals("ADD");
    }

    private void neighbour(Statement line, Set<String> locked) {
        int port = Words.number(line.word(3), 0);
        if (!line.words().contains("LOCK")) {
            line.skip(RELEARNT);
        } else if (!qualities.containsKey(port)) {
            line.skip("its port has no ROUTER directive");
        } else {
            String neighbour = Words.port(port) + " " + line.word(4);
            locked.add(neighbour);
            draft.section("netrom").add("neighbours", neighbour + " " + qualities.get(port), line);
        }
    }

    private void route(Statement line, Set<String> locked) {
        String neighbour = Words.port(Words.number(line.word(5), 0)) + " " + line.word(6);
        if (locked.contains(neighbour)) {
            draft.section("netrom")
                    .add("routes", line.word(4) + ":" + line.word(3) + " " + neighbour + " " + line.word(7), line);
        } else {
            line.skip(RELEARNT);
        }
    }
}

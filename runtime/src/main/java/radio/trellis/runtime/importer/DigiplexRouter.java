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
        Section section = draft.section("netrom")
                .set(
                        "broadcast",
                        Words.duration(cycle * netrom.number("L3POLL", 60) + "ms"),
                        netrom.all("L3POLL").toArray(Statement[]::new))
                .copy("min-quality", netrom, "L3QUALMIN")
                .copy("window", netrom, "L4WINDOW")
                .convert("max-time", netrom, "RTTMAX", DigiplexRouter::horizon)
                .copy("probe", netrom, "RTTQUERY", "ms")
                .convert("compress", netrom, "COMPRESS", Words::toSwitch)
                .set("inp3", "yes")
                .convert("inp3", netrom, "INP3", Words::toSwitch);
        netrom.skip("obsolescence counts broadcasts here, not master cycles", "L3OBSMIN", "L3OBSMAX");
        netrom.skip("an idle circuit stays up; idle in [prompt] limits callers", "L4TIMEOUT");
        router.find("PUBLISH").filter(publish -> Words.isYes(publish.value())).ifPresent(Statement::carry);
        for (Statement application : applications.all()) {
            // Quirk: the manual's sample has a port number first, and its text has none.
            int call = application.field(0).matches("\\d+") ? 1 : 0;
            String name = application.field(call + 1) + ":" + application.field(call);
            section.add("applications", (name + " " + netrom.use("L3QUALAPP", "")).strip(), application);
            application.note("its program must attach to this node, by [agwpe-server] or [application]");
        }
        for (Statement block : blocked.all()) {
            section.add("blocked", Words.port(Words.number(block.field(0), 0)) + " " + block.field(1), block);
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
            router.skip("the routes file is not beside this one", "ROUTES", "LOADROUTE");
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

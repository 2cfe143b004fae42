package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** DIGIPLEX.INI, with the .INF texts beside it. */
final class Digiplex {
    private static final Pattern HEADING = Pattern.compile("\\[([^]]*)].*");

    private final Sources sources;
    private final Path file;
    private final Draft draft;
    private final Map<String, Block> blocks = new HashMap<>();
    private final List<Statement> repeatedAliases = new ArrayList<>();
    private final List<String> aprsPorts = new ArrayList<>();

    Digiplex(Sources sources, Path file, Draft draft) {
        this.sources = sources;
        this.file = file;
        this.draft = draft;
    }

    void convert() throws IOException {
        parse();
        Block main = block("DIGIPLEX");
        draft.section("node").convert("call", main, "CALLSIGN", Words::upper).copy("alias", block("ROUTER"), "ALIAS");
        main.find("NODEPASS").ifPresent(draft::sysopPassword);
        draft.section("node")
                .explain("there is always a log, in log/trellis.log", main.all("DEBUG", "LOGFILE"))
                .explain("the log's usual detail is this level", main.matching("[01]", "TRACE"))
                .explain("a port always waits for its server, and reconnects", main.all("RECOVER"));
        main.matching("[2-5]", "TRACE").forEach(trace -> trace.skip("for this detail set TRELLIS_LOG_LEVEL=DEBUG"));
        DigiplexRouter router = new DigiplexRouter(draft, block("ROUTER"), block("NETROM"));
        interfaces(main, router);
        router.convert(block("NETROM.APPLICATION"), block("NETROM.BLOCK"));
        router.readRoutes(sources, file);
        prompt(main);
        beacon(block("BEACON"));
        if (draft.has("aprs")) {
            aprs(block("APRS"));
        } else {
            block("APRS").skipAll("no interface has the APRS directive");
        }
        web(block("HTTP"));
        texts();
    }

    private void parse() throws IOException {
        Block current = block("");
        int number = 0;
        for (String raw : sources.lines(file)) {
            number++;
            String line = raw.strip();
            Matcher heading = HEADING.matcher(line);
            if (heading.matches()) {
                // Quirk: the manual uses both names for this section.
                current = block(Words.upper(heading.group(1).strip()).replace("LISTENER", "INTERFACE"));
            } else if (!line.isEmpty() && !line.startsWith(";") && !line.startsWith("#")) {
                // Windows has no comments after a value, but people add them. In free text they are text.
                boolean free = line.matches("(?i)(TEXT|WELCOME|PROMPT|BYE|NODEPASS|PASWD)\\s*=.*");
                String setting = free ? line : line.replaceFirst("\\s(;|#\\s).*", "");
                // Windows drops a pair of quotes round a value.
                add(
                        current,
                        sources.split(file, number, setting.replaceFirst("^([^=]*=)\\s*\"(.*)\"\\s*$", "$1$2"), "="));
            }
        }
    }

    /** Windows reads the first of two lines with one key. */
    private void add(Block block, Statement line) {
        List<Statement> earlier = block.all(line.key());
        if (earlier.isEmpty()) {
            block.add(line);
        } else if (block.equals(block("CLI.ALIAS")) && earlier.get(0).field(0).equalsIgnoreCase(line.field(0))) {
            repeatedAliases.add(line);
        } else {
            line.skip("only the first counts, at " + earlier.get(0).place());
        }
    }

    private Block block(String name) {
        return blocks.computeIfAbsent(name, unused -> new Block());
    }

    private void interfaces(Block main, DigiplexRouter router) {
        Map<Integer, Statement> byNumber = new TreeMap<>();
        for (Statement line : block("INTERFACE").all()) {
            int number = Words.number(line.field(0), 0);
            if (number == 0 || number > Draft.MAX_PORTS || byNumber.putIfAbsent(number, line) != null) {
                line.skip("it needs a port number of its own, from 1 to " + Draft.MAX_PORTS);
            }
        }
        for (Map.Entry<Integer, Statement> entry : byNumber.entrySet()) {
            int number = entry.getKey();
            Statement line = entry.getValue();
            String name = Words.port(number);
            String host = main.use(main.find("HOSTNAME").isPresent() ? "HOSTNAME" : "IP_ADDRESS", "127.0.0.1");
            draft.reservePortsBelow(number);
            draft.port(number)
                    .set("driver", "agwpe", line)
                    .set("address", Words.endpoint(host, main.use("TCP_PORT", "8000")))
                    .set("channel", String.valueOf(number - 1), line)
                    .set("call", Words.upper(line.field(1)), line)
                    .set("description", line.key().toLowerCase(Locale.ROOT))
                    .copy("user", main, "LOGIN")
                    .copy("password", main, "PASWD");
            draft.section("digipeater").add("ports", name);
            for (String directive : Words.from(line.fields(), 2)) {
                switch (Words.upper(directive)) {
                    case "SMART" -> draft.section("digipeater").add("smart", name, line);
                    case "APRS" -> {
                        draft.section("aprs").add("ports", name, line);
                        aprsPorts.add(name);
                    }
                    case "ROUTER" -> router.addPort(number, line);
                    default -> {
                        if (!directive.matches("\\d*")) {
                            line.except("'" + directive + "': a port has no alias, nor such a directive");
                        }
                    }
                }
            }
        }
        if (main.find("HOSTNAME").isPresent()) {
            main.skip("HOSTNAME is used in its place", "IP_ADDRESS");
        }
    }

    private void prompt(Block main) {
        Block cli = block("CLI");
        draft.section("prompt")
                .convert("enabled", cli, "ACTIVE", Words::toSwitch)
                .copy("idle", cli, "TIMEOUT", "ms")
                .copy("welcome", cli, "WELCOME")
                .copy("ready", cli, "PROMPT")
                .copy("bye", cli, "BYE")
                .copy("max-errors", cli, "ERRORMAX")
                .convert("heard-routing", block("ROUTER"), "MHEARD", Words::toSwitch)
                .convert("avoid-ssid15", main, "DXCLUSTER", Words::toSwitch);
        for (Statement alias : block("CLI.ALIAS").all()) {
            if (!alias.key().matches("[A-Z0-9-]+") || alias.field(0).isEmpty()) {
                alias.skip("an alias is NAME=command,description");
                continue;
            }
            alias(alias)
                    .set("description", String.join(", ", Words.from(alias.fields(), 1)), alias)
                    .explain(
                            "it was listed twice, with one command",
                            repeatedAliases.stream()
                                    .filter(again -> again.key().equals(alias.key()))
                                    .toList());
        }
    }

    private Section alias(Statement alias) {
        List<String> command = Words.split(alias.field(0).replace(':', ' '));
        if (command.size() < 2 || !command.get(0).matches("(?i)T|TELNET")) {
            return draft.section("alias " + alias.key()).set("command", Words.command(alias.field(0)), alias);
        }
        String port = command.size() > 2 ? command.get(2) : "23";
        return draft.section("application " + alias.key())
                .set("address", "tcp:" + Words.endpoint(command.get(1), port), alias)
                .set("send-call", "no")
                .set("line-ends", "telnet");
    }

    private void beacon(Block old) {
        Optional<Statement> text = old.find("TEXT");
        if (text.isEmpty() || old.use("EVERY", "").equals("0")) {
            old.skipAll("the beacon is off");
            return;
        }
        Section beacon = draft.beacon(text.get()).copy("text", old, "TEXT").copy("every", old, "EVERY", "ms");
        old.find("ID").ifPresent(id -> Beacons.path(beacon, Words.items(id.value()), id));
        old.find("VERBOSE").filter(verbose -> !Words.isYes(verbose.value())).ifPresent(Statement::carry);
    }

    private void aprs(Block old) {
        Section aprs = draft.section("aprs").add("prefixes", List.of());
        if (Words.isYes(old.use("WIDEN-N", ""))) {
            aprs.add("prefixes", old.use("UIFLOOD", "WIDE"), old.all("WIDEN-N").toArray(Statement[]::new));
            old.find("WIDEN-N").ifPresent(wide -> wide.note("up to 2 hops are answered; max-hops allows more"));
        }
        if (Words.isYes(old.use("TRACEN-N", ""))) {
            aprs.add(
                    "prefixes", old.use("UITRACE", "TRACE"), old.all("TRACEN-N").toArray(Statement[]::new));
        }
        boolean substitute = Words.isYes(old.use("SUBALIAS", ""));
        old.find("ALIAS").ifPresent(aliases -> {
            for (String alias : Words.items(Words.upper(aliases.value()))) {
                block("APRS_ALIAS")
                        .find(alias)
                        .filter(unused -> substitute)
                        .ifPresentOrElse(
                                other -> aprs.add("aliases", alias + "=" + other.value(), other, aliases),
                                () -> aprs.add("aliases", alias, aliases));
            }
        });
        aprs.convert("ui-only", old, "UI_ONLY", Words::toSwitch);
        // DigiPlex sends each repeat on every port that has APRS.
        for (String from : aprsPorts) {
            aprsPorts.stream().filter(to -> !to.equals(from)).forEach(to -> aprs.add("cross-band", from + ">" + to));
        }
    }

    private void web(Block old) throws IOException {
        if (!Words.isYes(old.use("ENABLED", ""))) {
            old.skip("the web server is off", "PORT", "SYSOP", "QTH");
            return;
        }
        draft.section("web")
                .set(
                        "listen",
                        old.find("PORT").map(Words::loopback).orElse("127.0.0.1:8080"),
                        old.all("ENABLED", "PORT").toArray(Statement[]::new))
                .copy("sysop", old, "SYSOP")
                .copy("location", old, "QTH");
        for (Path template : Sources.beside(file, "template\\.htm")) {
            draft.text("web/template.htm", sources.text(template), sources.add(template, 0, "", ""));
        }
    }

    private void texts() throws IOException {
        for (Path text : Sources.beside(file, "[\\w-]+\\.inf")) {
            String name = String.valueOf(text.getFileName())
                    .toLowerCase(Locale.ROOT)
                    .replace(".inf", "")
                    .replaceFirst("^c(\\d+)$", "welcome-p$1")
                    .replaceFirst("^m(\\d+)$", "motd-p$1");
            draft.text(name + ".txt", sources.text(text), sources.add(text, 0, "", ""));
        }
    }
}

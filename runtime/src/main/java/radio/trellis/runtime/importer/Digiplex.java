package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Path;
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

    Digiplex(Sources sources, Path file, Draft draft) {
        this.sources = sources;
        this.file = file;
        this.draft = draft;
    }

    void convert() throws IOException {
        parse();
        Block main = block("DIGIPLEX");
        draft.section("node")
                .convert("call", main, "CALLSIGN", Words::upper)
                .copy("alias", block("ROUTER"), "ALIAS")
                .copy("sysop-password", main, "NODEPASS");
        main.find("NODEPASS").ifPresent(word -> word.note("make it a long phrase: each login gives letters away"));
        main.skip("the log is log/trellis.log, and TRELLIS_LOG_LEVEL sets its detail", "DEBUG", "TRACE", "LOGFILE");
        main.skip("a port always reconnects", "RECOVER");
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
                boolean free = line.matches("(?i)(TEXT|WELCOME|NODEPASS|PASWD)\\s*=.*");
                String setting = free ? line : line.replaceFirst("\\s(;|#\\s).*", "");
                // Windows drops a pair of quotes round a value.
                current.add(
                        sources.split(file, number, setting.replaceFirst("^([^=]*=)\\s*\"(.*)\"\\s*$", "$1$2"), "="));
            }
        }
    }

    private Block block(String name) {
        return blocks.computeIfAbsent(name, unused -> new Block());
    }

    private void interfaces(Block main, DigiplexRouter router) {
        Map<Integer, Statement> byNumber = new TreeMap<>();
        for (Statement line : block("INTERFACE").all()) {
            int number = Words.number(line.field(0), 0);
            if (number == 0 || byNumber.putIfAbsent(number, line) != null) {
                line.skip("it needs a port number of its own");
            }
        }
        int position = 0;
        for (Map.Entry<Integer, Statement> entry : byNumber.entrySet()) {
            int number = entry.getKey();
            Statement line = entry.getValue();
            String name = Words.port(number);
            String host = main.use(main.find("HOSTNAME").isPresent() ? "HOSTNAME" : "IP_ADDRESS", "127.0.0.1");
            draft.port(number)
                    .set("driver", "agwpe", line)
                    .set("address", Words.endpoint(host, main.use("TCP_PORT", "8000")))
                    .set("channel", String.valueOf(number - 1), line)
                    .set("call", Words.upper(line.field(1)), line)
                    .set("description", line.key().toLowerCase(Locale.ROOT))
                    .copy("user", main, "LOGIN")
                    .copy("password", main, "PASWD");
            if (++position != number) {
                line.note("callers know this port as " + name + " or number " + position);
            }
            draft.section("digipeater").add("ports", name);
            for (String directive : Words.from(line.fields(), 2)) {
                switch (Words.upper(directive)) {
                    case "SMART" -> draft.section("digipeater").add("smart", name, line);
                    case "APRS" -> draft.section("aprs").add("ports", name, line);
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
                .copy("max-errors", cli, "ERRORMAX")
                .convert("heard-routing", block("ROUTER"), "MHEARD", Words::toSwitch)
                .convert("avoid-ssid15", main, "DXCLUSTER", Words::toSwitch);
        cli.skip("the prompt's answers are fixed, since connect scripts wait for them", "PROMPT", "BYE");
        for (Statement alias : block("CLI.ALIAS").all()) {
            if (!alias.key().matches("[A-Z0-9-]+") || alias.field(0).isEmpty()) {
                alias.skip("an alias is NAME=command,description");
                continue;
            }
            draft.section("alias " + alias.key())
                    .set("command", Words.command(alias.field(0)), alias)
                    .set("description", String.join(", ", Words.from(alias.fields(), 1)), alias);
            if (alias.word(0).matches("(?i)T|TELNET")) {
                alias.note("it works once its host is among the hosts of [prompt]");
            }
        }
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
        if (!Words.isYes(old.use("UI_ONLY", "YES"))) {
            old.skip("APRS aliases answer UI frames only", "UI_ONLY");
        }
    }

    private void web(Block old) {
        if (!Words.isYes(old.use("ENABLED", ""))) {
            old.skip("the web server is off", "PORT", "SYSOP", "QTH");
            return;
        }
        Statement[] origins = old.all("ENABLED", "PORT").toArray(Statement[]::new);
        draft.section("web")
                .set("listen", "127.0.0.1:" + old.use("PORT", "8080"), origins)
                .copy("sysop", old, "SYSOP")
                .copy("location", old, "QTH");
        old.find("PORT").ifPresent(port -> port.note(Bpq.LOOPBACK_ONLY));
    }

    private void texts() throws IOException {
        for (Path text : Sources.beside(file, "[\\w-]+\\.inf")) {
            String name = String.valueOf(text.getFileName())
                    .toLowerCase(Locale.ROOT)
                    .replace(".inf", "")
                    .replaceFirst("^c(\\d+)$", "welcome-p$1")
                    .replaceFirst("^m(\\d+)$", "motd-p$1");
            draft.text(name, sources.text(text), sources.add(text, 0, "", ""));
        }
    }
}

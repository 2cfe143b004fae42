package radio.trellis.prompt.internal;

import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import radio.trellis.api.admin.ConnectionStatus;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.port.Heard;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;
import radio.trellis.api.user.Levels;

/** The commands that only look. */
final class Reports {
    /** More would take minutes on the air. */
    private static final int MAX_ROWS = 100;

    private static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss 'UTC'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);

    private final Prompt prompt;
    private final Scope scope;
    private final Texts texts;

    Reports(Prompt prompt, Texts texts) {
        this.prompt = prompt;
        this.scope = prompt.scope();
        this.texts = texts;
    }

    void addTo(CommandTable table) {
        table.add("AX25", 1, Levels.ANYONE, "A [port]: a port's parameters and traffic", this::parameters);
        table.add(
                "DATE",
                2,
                Levels.ANYONE,
                "DATE: the node's clock",
                (session, unused) -> session.reply("Date/Time: " + DATE.format(scope.wallClock())));
        table.add("INFO", 1, Levels.ANYONE, "I [topic]: about this node", this::info);
        table.add(
                "LINKS",
                1,
                Levels.ANYONE,
                "L: every connection with another station",
                (session, unused) -> links(session));
        table.add("MHEARD", 1, Levels.ANYONE, "MH [port], or J: the stations heard", this::heard);
        table.add("PORTS", 1, Levels.ANYONE, "P: the radio ports", (session, unused) -> ports(session));
        table.add("USERS", 1, Levels.ANYONE, "U: who is using the node", (session, unused) -> users(session));
        table.add("VERSION", 1, Levels.ANYONE, "V: the software", (session, unused) -> session.reply(version()));
    }

    private String version() {
        return "Version " + prompt.surroundings().version() + " (Trellis)";
    }

    private void info(Session session, String topic) {
        if (!topic.isEmpty()) {
            session.reply(texts.topic(topic).orElseGet(() -> List.of("No such topic", topics())));
            return;
        }
        session.reply(texts.forPort("info", session.port())
                .orElseGet(() -> List.of(
                        "Trellis " + prompt.surroundings().version() + ", up " + ago(0),
                        "Ports: " + scope.ports().all().size() + ", users: "
                                + prompt.sessions().size(),
                        topics())));
    }

    private String topics() {
        List<String> topics = texts.topics();
        return "Topics: " + (topics.isEmpty() ? "none" : String.join(" ", topics));
    }

    /** The reason that a port is down names hosts and devices, which are the sysop's business. */
    private void ports(Session session) {
        List<String> lines = new ArrayList<>(List.of("Ports"));
        for (Port port : scope.ports().all()) {
            lines.add(String.format(Locale.ROOT, "%3d %s", port.number(), port.name())
                    + (port.description().isEmpty() ? "" : " " + port.description())
                    + (port.state().up() ? "" : " (down)"));
        }
        session.reply(lines);
    }

    private void parameters(Session session, String arguments) {
        List<Port> ports = portsNamed(arguments);
        Table table = new Table("Port", "Call", "Bit/s", "TXDelay", "Duplex", "Queued", "Received", "Sent");
        for (Port port : ports) {
            table.add(
                    port.number() + " " + port.name(),
                    port.call().map(Callsign::toString).orElse("-"),
                    port.channel().isWire() ? "wire" : port.channel().bitrate(),
                    Durations.format(port.channel().txDelay()),
                    port.channel().fullDuplex() ? "full" : "half",
                    port.queued(),
                    port.counters().framesReceived(),
                    port.counters().framesSent());
        }
        list(session, "AX.25 Parameters", table, ports.size());
    }

    private void heard(Session session, String arguments) {
        record Row(Port port, Heard heard) {}
        List<Row> rows = portsNamed(arguments).stream()
                .flatMap(port -> port.heard().stream().map(heard -> new Row(port, heard)))
                .sorted(Comparator.comparingLong(row -> -row.heard().lastAt()))
                .toList();
        Table table = new Table("Call", "Port", "Last", "First", "Frames", "Via");
        rows.stream()
                .limit(MAX_ROWS)
                .forEach(row -> table.add(
                        row.heard().call(),
                        row.port().name(),
                        ago(row.heard().lastAt()),
                        ago(row.heard().firstAt()),
                        row.heard().frames(),
                        row.heard().via().stream().map(Callsign::toString).collect(Collectors.joining(","))));
        String title = arguments.isEmpty()
                ? "Heard List"
                : "Heard List for Port " + portsNamed(arguments).get(0).number();
        list(session, title, table, rows.size());
    }

    private void users(Session session) {
        Table table = new Table("Call", "From", "Level", "To");
        prompt.sessions().stream()
                .limit(MAX_ROWS)
                .forEach(user -> table.add(
                        user.caller(),
                        way(user.connection().peer()),
                        user.level(),
                        user.onward()
                                .map(call -> call.name() + (call.isConnected() ? "" : " (calling)"))
                                .orElse("")));
        list(session, "Users", table, prompt.sessions().size());
    }

    /** Sockets, serial lines and programs are left out: their addresses are not for the air. */
    private void links(Session session) {
        List<ConnectionStatus> links = prompt.surroundings().supervisor().connections().stream()
                .filter(link -> link.peer().callsign().isPresent()
                        && !link.peer().scheme().equals(Address.CALL))
                .toList();
        Table table = new Table("Call", "Local", "On", "State", "For", "Service");
        links.stream()
                .limit(MAX_ROWS)
                .forEach(link -> table.add(
                        link.peer().callsign().orElseThrow(),
                        link.local().callsign().map(Callsign::toString).orElse("-"),
                        way(link.peer()),
                        link.phase().name().toLowerCase(Locale.ROOT),
                        ago(link.since()),
                        link.service()));
        list(session, "Links", table, links.size());
    }

    private static String way(Address peer) {
        return peer.scheme().equals(Address.CALL) || peer.callsign().isEmpty()
                ? "local"
                : peer.scheme() + peer.place().map(place -> ":" + place).orElse("");
    }

    private List<Port> portsNamed(String arguments) {
        return arguments.isEmpty()
                ? scope.ports().all()
                : List.of(prompt.routing().port(arguments));
    }

    private String ago(long time) {
        return Durations.format(
                Duration.ofSeconds(Duration.ofNanos(scope.now() - time).toSeconds()));
    }

    private static void list(Session session, String title, Table table, int total) {
        List<String> lines = new ArrayList<>(List.of(title));
        lines.addAll(total == 0 ? List.of("none") : table.lines());
        if (total > table.rows().size()) {
            lines.add("and " + (total - table.rows().size()) + " more");
        }
        session.reply(lines);
    }
}

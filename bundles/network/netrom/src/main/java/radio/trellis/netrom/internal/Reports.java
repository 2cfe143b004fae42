package radio.trellis.netrom.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.status.Edge;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;
import radio.trellis.netrom.internal.routing.Destination;
import radio.trellis.netrom.internal.routing.Neighbour;
import radio.trellis.netrom.internal.routing.Route;
import radio.trellis.netrom.internal.routing.RoutingTable;
import radio.trellis.netrom.internal.wire.Names;

/** What the commands show of the routing table. Called on the service's thread. */
final class Reports {
    private static final Comparator<Destination> BY_LABEL = Comparator.comparing(Destination::label);
    private static final int COLUMNS = 4;
    private static final int COLUMN_WIDTH = 20;

    private final NetromNetwork network;
    private final RoutingTable table;

    Reports(NetromNetwork network) {
        this.network = network;
        this.table = network.table();
    }

    Table nodes() {
        return routes(table.destinations().stream().sorted(BY_LABEL), destination -> destination.choose(null).stream());
    }

    Table routes(String name) {
        return routes(table.destination(network.resolve(name)).stream(), destination -> destination.routes().stream());
    }

    Table neighbours() {
        Table rows = new Table("Port", "Neighbour", "Via", "Quality", "Nodes", "Link", "Time", "Locked");
        for (Neighbour neighbour : table.neighbours()) {
            rows.add(
                    neighbour.id().port(),
                    neighbour.id().call(),
                    neighbour.via().stream().map(Callsign::toString).collect(Collectors.joining(",")),
                    neighbour.quality(),
                    neighbour.destinationCount(),
                    linkState(neighbour),
                    network.router()
                            .inp3()
                            .linkTime(neighbour)
                            .map(Durations::format)
                            .orElse(""),
                    neighbour.isLocked() ? "yes" : "");
        }
        return rows;
    }

    /** This node to each neighbour, and that to the nodes whose best route it is. */
    List<Edge> edges() {
        List<Edge> edges = new ArrayList<>();
        table.neighbours()
                .forEach(each -> edges.add(
                        new Edge("NET/ROM", Edge.HERE, label(each), each.id().port())));
        table.destinations().stream()
                .sorted(BY_LABEL)
                .forEach(destination -> destination
                        .choose(null)
                        .map(route -> label(route.neighbour()))
                        .filter(neighbour -> !neighbour.equals(destination.label()))
                        .ifPresent(neighbour -> edges.add(new Edge("NET/ROM", neighbour, destination.label(), ""))));
        return edges;
    }

    private String label(Neighbour neighbour) {
        Callsign call = neighbour.id().call();
        return table.destination(call).map(Destination::label).orElse(call.toString());
    }

    /** The prompt's {@code N}: LinBPQ's layout, four to a line. */
    List<String> nodeList() {
        List<String> labels = Stream.concat(
                        table.policy().applications().stream().map(own -> Names.label(own.alias(), own.call())),
                        table.destinations().stream()
                                .filter(destination -> !destination.isHidden())
                                .map(Destination::label))
                .sorted()
                .toList();
        List<String> lines = new ArrayList<>(List.of("Nodes"));
        for (int from = 0; from < labels.size(); from += COLUMNS) {
            lines.add(labels.subList(from, Math.min(labels.size(), from + COLUMNS)).stream()
                    .map(label -> label + " ".repeat(COLUMN_WIDTH - label.length()))
                    .collect(Collectors.joining())
                    .stripTrailing());
        }
        return lines;
    }

    /** The prompt's {@code N *} and {@code N < CALL}: each neighbour that matches, and what lies behind it. */
    List<String> nodesByNeighbour(Predicate<Callsign> which) {
        Map<Neighbour, List<String>> behind = new LinkedHashMap<>();
        table.neighbours().stream()
                .filter(neighbour -> which.test(neighbour.id().call()))
                .forEach(neighbour -> behind.put(neighbour, new ArrayList<>(List.of(neighbourLine(neighbour)))));
        table.destinations().stream().sorted(BY_LABEL).forEach(destination -> {
            for (Route route : destination.routes()) {
                Optional.ofNullable(behind.get(route.neighbour()))
                        .ifPresent(lines ->
                                lines.add("  " + mark(destination, route) + destination.label() + " " + worth(route)));
            }
        });
        return Stream.concat(
                        Stream.of("Nodes by neighbour"),
                        behind.values().stream().flatMap(List::stream))
                .toList();
    }

    /** The prompt's {@code N NAME}: quality and obsolescence, or hops and time; then port and neighbour. */
    List<String> routesTo(String name) {
        return table.find(name)
                .map(destination -> Stream.concat(
                                Stream.of("Routes to: " + destination.label()),
                                destination.routes().stream()
                                        .map(route -> mark(destination, route) + worth(route) + " "
                                                + place(route.neighbour())))
                        .toList())
                .orElse(List.of("Not found"));
    }

    /** The prompt's {@code R}: port, call, quality and routes, with {@code >} for a link that is up and {@code !} for a lock. */
    List<String> neighbourList() {
        return Stream.concat(Stream.of("Routes"), table.neighbours().stream().map(this::neighbourLine))
                .toList();
    }

    /** The prompt's {@code R NAME}: where a call to that station would go, by NET/ROM and by the heard lists. */
    List<String> waysTo(String name) {
        String byNetrom = table.find(name)
                .flatMap(destination -> destination.choose(null))
                .map(route -> "via " + place(route.neighbour()))
                .orElse("no route");
        StringJoiner heardOn = new StringJoiner(", ", "on port ", "").setEmptyValue("no route");
        Callsign.tryParse(name)
                .ifPresent(call -> network.ports().all().stream()
                        .filter(port -> port.heard(call).isPresent())
                        .forEach(port -> heardOn.add(port.number() + " (" + port.name() + ")")));
        return List.of("Routes to " + name.toUpperCase(Locale.ROOT), "NET/ROM: " + byNetrom, "Heard: " + heardOn);
    }

    private Table routes(Stream<Destination> destinations, Function<Destination, Stream<Route>> shown) {
        Table rows = new Table("Alias", "Call", "Neighbour", "Quality", "Obsolescence", "Time", "Hops");
        destinations.forEach(destination -> shown.apply(destination).forEach(route -> {
            if (route instanceof Route.ByQuality heard) {
                Object age = heard.locked() ? "locked" : heard.obsolescence();
                rows.add(
                        destination.alias(),
                        destination.call(),
                        route.neighbour().id(),
                        heard.quality(),
                        age,
                        "",
                        "");
            } else if (route instanceof Route.ByTime timed) {
                rows.add(
                        destination.alias(),
                        destination.call(),
                        route.neighbour().id(),
                        "",
                        "",
                        seconds(timed),
                        timed.hops());
            }
        }));
        return rows;
    }

    private String neighbourLine(Neighbour neighbour) {
        return (network.router().links().isUp(neighbour) ? "> " : "  ") + place(neighbour) + " " + neighbour.quality()
                + " " + neighbour.destinationCount() + (neighbour.isLocked() ? "!" : "")
                + (neighbour.isSuspect() ? " failed" : "");
    }

    private String linkState(Neighbour neighbour) {
        if (network.router().links().isUp(neighbour)) {
            return "up";
        }
        return neighbour.isSuspect() ? "failed" : "idle";
    }

    private String place(Neighbour neighbour) {
        String port = neighbour.id().port();
        return network.ports()
                        .find(port)
                        .map(found -> Integer.toString(found.number()))
                        .orElse(port) + " " + neighbour.id().call();
    }

    private static String mark(Destination destination, Route route) {
        return destination.choose(null).filter(route::equals).isPresent() ? "> " : "  ";
    }

    private static String worth(Route route) {
        if (route instanceof Route.ByTime timed) {
            return timed.hops() + " " + seconds(timed);
        }
        Route.ByQuality heard = (Route.ByQuality) route;
        return heard.quality() + " " + heard.obsolescence() + (heard.locked() ? "!" : "");
    }

    private static String seconds(Route.ByTime route) {
        return String.format(Locale.ROOT, "%.2fs", route.time() / 100.0);
    }
}

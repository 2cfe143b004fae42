package radio.trellis.prompt.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Heard;
import radio.trellis.api.port.Port;
import radio.trellis.api.service.Scope;
import radio.trellis.api.terminal.Dialect;
import radio.trellis.api.user.Levels;

/** {@code C} and {@code T}: turns what a station typed into an address that it may dial. */
final class Routing {
    static final String AX25 = "ax25";
    static final String NETROM = "netrom";

    private static final String USAGE = "C [port] call [via call ...] [S]: connects; S returns here afterwards";
    private static final Pattern ADDRESS = Pattern.compile("([A-Z][A-Z0-9-]*):((?:[\\w.-]+/)?[A-Z0-9#-]+)");
    private static final Set<String> VIA = Set.of("V", "VIA");
    private static final Set<String> STAY = Set.of("S", "STAY");

    private final Scope scope;
    private final Settings settings;
    private final Set<Callsign> nodeCalls;

    Routing(Scope scope, Settings settings, Set<Callsign> nodeCalls) {
        this.scope = scope;
        this.settings = settings;
        this.nodeCalls = nodeCalls;
    }

    void addTo(CommandTable table) {
        table.add("CONNECT", 1, Levels.USER, USAGE, (session, line) -> call(session, line, this::route));
        if (!settings.hosts().isEmpty()) {
            table.add(
                    "TELNET",
                    1,
                    Levels.USER,
                    "T host [S]: connects to one of " + hostNames(),
                    (session, line) -> call(session, line, this::telnet));
        }
    }

    /** For an address that a plugin chose. */
    Route routeTo(Session session, Address address) {
        String name = address.callsign()
                .map(Callsign::toString)
                .orElse(address.scheme().equals(Address.LOCAL) ? Words.upper(address.target()) : address.target());
        return Route.to(address.with(Address.FROM, callerOn(address.scheme(), session)), name);
    }

    /** For a callsign, and perhaps digipeaters: the one port on which the first hop was heard. */
    Route withoutPort(Session session, List<String> words) {
        Callsign target = station(words.get(0));
        List<Callsign> via = path(words);
        Port port = portFor(via.isEmpty() ? target : via.get(0));
        return onPort(session, port, target, via.isEmpty() ? pathBack(port, target) : via);
    }

    /** The one port where a station was heard, or else the node's only port. */
    Port portFor(Callsign station) {
        List<Port> all = scope.ports().all();
        List<Port> heard = all.stream()
                .filter(port -> settings.heardRouting() && port.heard(station).isPresent())
                .toList();
        if (heard.size() == 1 || all.size() == 1) {
            return heard.isEmpty() ? all.get(0) : heard.get(0);
        }
        // The first words are LinBPQ's, on which mail clients give up rather than wait.
        String answer = "Downlink connect needs port number - C P CALLSIGN";
        throw new IllegalArgumentException(
                heard.isEmpty()
                        ? answer
                        : answer + " (" + station + " was heard on "
                                + heard.stream()
                                        .map(port -> port.number() + " " + port.name())
                                        .collect(Collectors.joining(" and "))
                                + ")");
    }

    /** The digipeaters that lead back to a station that was heard through them. */
    List<Callsign> pathBack(Port port, Callsign station) {
        List<Callsign> path = new ArrayList<>(port.heard(station)
                .filter(heard -> settings.heardRouting())
                .map(Heard::via)
                .orElse(List.of()));
        Collections.reverse(path);
        return path;
    }

    Port port(String word) {
        return scope.ports().find(word).orElseThrow(() -> new IllegalArgumentException("Invalid Port - P lists them"));
    }

    /** Whether the first word is a port, and not the callsign. */
    static boolean namesPort(List<String> words) {
        return words.size() > 1 && !VIA.contains(words.get(1));
    }

    static Callsign station(String word) {
        return Callsign.tryParse(word).orElseThrow(() -> new IllegalArgumentException("Invalid Call"));
    }

    /** The digipeaters after a callsign. */
    static List<Callsign> path(List<String> words) {
        List<Callsign> via = words.stream()
                .skip(words.size() > 1 && VIA.contains(words.get(1)) ? 2 : 1)
                .map(Routing::station)
                .toList();
        if (via.size() > Frame.MAX_HOPS) {
            throw new IllegalArgumentException("Sorry, a path has at most " + Frame.MAX_HOPS + " digipeaters");
        }
        return via;
    }

    private static void call(Session session, String line, BiFunction<Session, List<String>, Route> router) {
        List<String> words = Words.all(line);
        boolean stay = words.size() > 1 && STAY.contains(words.get(words.size() - 1));
        session.call(router.apply(session, stay ? words.subList(0, words.size() - 1) : words), stay);
    }

    private Route route(Session session, List<String> words) {
        if (words.isEmpty()) {
            throw new IllegalArgumentException(USAGE);
        }
        if (words.get(0).contains(":")) {
            return onNetwork(session, String.join(" ", words));
        }
        if (namesPort(words)) {
            List<String> rest = words.subList(1, words.size());
            return onPort(session, port(words.get(0)), station(rest.get(0)), path(rest));
        }
        if (words.size() == 1 && isAliasOnly(words.get(0)) && mayDial(NETROM)) {
            return routeTo(session, Address.of(NETROM, words.get(0)));
        }
        Callsign target = station(words.get(0));
        if (nodeCalls.contains(target)) {
            throw new IllegalArgumentException("Sorry, you are already at " + target);
        }
        if (words.size() == 1 && scope.switchboard().isListening(Address.call(target))) {
            return routeTo(session, Address.call(target));
        }
        if (words.size() > 1 || !mayDial(NETROM)) {
            return withoutPort(session, words);
        }
        Route netrom = routeTo(session, Address.of(NETROM, target.toString()));
        return new Route(netrom.address(), netrom.name(), Dialect.RAW, target.toString());
    }

    /** A NET/ROM alias may have characters that no callsign has, as in MY-BBS. */
    private static boolean isAliasOnly(String word) {
        return Callsign.tryParse(word).isEmpty() && word.matches("[\\w#.+-]{1,6}");
    }

    private Route onPort(Session session, Port port, Callsign target, List<Callsign> via) {
        if (!mayDial(AX25)) {
            throw new IllegalArgumentException("Sorry, this node makes no AX.25 calls");
        }
        Address address = Address.of(AX25, port.name() + "/" + target);
        return routeTo(
                session,
                via.isEmpty()
                        ? address
                        : address.with(
                                "via", via.stream().map(Callsign::toString).collect(Collectors.joining(","))));
    }

    /** No option can be typed, so a station cannot choose its own {@code from}. */
    private Route onNetwork(Session session, String typed) {
        Matcher parts = ADDRESS.matcher(typed);
        if (!parts.matches() || !mayDial(parts.group(1).toLowerCase(Locale.ROOT))) {
            throw new IllegalArgumentException("Sorry, that is no address that callers may dial");
        }
        return routeTo(session, Address.of(parts.group(1), parts.group(2)));
    }

    boolean mayDial(String scheme) {
        return settings.networks().contains(scheme) && !Settings.CLOSED_SCHEMES.contains(scheme);
    }

    private Route telnet(Session session, List<String> words) {
        Endpoint host = words.size() == 1 ? settings.hosts().get(words.get(0)) : null;
        if (host == null) {
            throw new IllegalArgumentException("Sorry, the hosts are " + hostNames());
        }
        return new Route(Address.tcp(host).with(Address.FROM, session.caller()), words.get(0), Dialect.TELNET, "");
    }

    private String hostNames() {
        return String.join(" ", settings.hosts().keySet());
    }

    /** A station that is itself on the air would hear its own callsign, so AX.25 calls go out as 15 less its SSID. */
    private Callsign callerOn(String scheme, Session session) {
        Callsign caller = session.caller();
        if (!scheme.equals(AX25) || session.connection().peer().scheme().equals(Address.CALL)) {
            return caller;
        }
        int inverted = Callsign.MAX_SSID - caller.ssid();
        return caller.withSsid(inverted == Callsign.MAX_SSID && settings.avoidSsid15() ? inverted - 1 : inverted);
    }
}

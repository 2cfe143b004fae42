package radio.trellis.netrom.internal.routing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Callsign;
import radio.trellis.netrom.internal.wire.Names;

/** A node, with the best three routes to it of each kind. */
public final class Destination {
    static final int MAX_ROUTES = 3;

    private static final Comparator<Route.ByQuality> BEST_QUALITY = Comparator.comparing(Route.ByQuality::locked)
            .thenComparingInt(Route.ByQuality::quality)
            .reversed();
    private static final Comparator<Route.ByTime> SHORTEST_TIME =
            Comparator.comparingInt(Route.ByTime::time).thenComparingInt(Route.ByTime::hops);

    private final Callsign call;
    private final List<Route.ByQuality> byQuality = new ArrayList<>(1);
    private final List<Route.ByTime> byTime = new ArrayList<>(0);
    private String alias = "";
    private @Nullable Neighbour detour;

    Destination(Callsign call) {
        this.call = call;
    }

    public Callsign call() {
        return call;
    }

    public String alias() {
        return alias;
    }

    public String label() {
        return Names.label(alias, call);
    }

    /** Whether lists leave it out unless asked for everything. */
    public boolean isHidden() {
        return alias.startsWith("#")
                || (byTime.isEmpty() && byQuality.stream().allMatch(route -> route.quality() == 0));
    }

    public List<Route.ByQuality> byQuality() {
        return Collections.unmodifiableList(byQuality);
    }

    public List<Route.ByTime> byTime() {
        return Collections.unmodifiableList(byTime);
    }

    /** Every route, in the order of use: the sysop's own, then by measured time, then by quality. */
    public List<Route> routes() {
        List<Route> all = new ArrayList<>(byQuality);
        all.addAll((int) byQuality.stream().filter(Route.ByQuality::locked).count(), byTime);
        return all;
    }

    /** The route that a packet takes. It never goes back to the neighbour that it came from. */
    public Optional<Route> choose(@Nullable Neighbour cameFrom) {
        Route lastResort = null;
        List<Route> routes = routes();
        routes.sort(Comparator.comparing(route -> !route.neighbour().equals(detour)));
        for (Route route : routes) {
            if (!route.neighbour().equals(cameFrom)) {
                if (!route.neighbour().isSuspect()) {
                    return Optional.of(route);
                }
                lastResort = lastResort == null ? route : lastResort;
            }
        }
        return Optional.ofNullable(lastResort);
    }

    /**
     * Puts a neighbour's route first until the next round of ageing, or with null undoes that. Nothing tells a node of a
     * break further on, so its circuits find the way round for themselves.
     */
    public void detourVia(@Nullable Neighbour neighbour) {
        detour = neighbour;
    }

    @Nullable
    Neighbour detour() {
        return detour;
    }

    void name(String newAlias) {
        // Keeping what is unchanged spares the collector from copying the whole table at each broadcast.
        if (!newAlias.isEmpty() && !newAlias.equals(alias)) {
            alias = newAlias;
        }
    }

    boolean isUnreachable() {
        return byQuality.isEmpty() && byTime.isEmpty();
    }

    boolean hasRouteVia(Neighbour neighbour) {
        return routes().stream().anyMatch(route -> route.neighbour().equals(neighbour));
    }

    void put(Route route) {
        if (byQuality.contains(route)) {
            return;
        }
        recount(() -> {
            if (route instanceof Route.ByTime timed) {
                put(byTime, timed, SHORTEST_TIME);
            } else if (byQuality.stream()
                    .noneMatch(old -> old.locked() && old.neighbour().equals(route.neighbour()))) {
                put(byQuality, (Route.ByQuality) route, BEST_QUALITY);
            }
        });
    }

    void removeByQuality(Neighbour neighbour) {
        recount(() -> byQuality.removeIf(route -> route.neighbour().equals(neighbour) && !route.locked()));
    }

    boolean removeByTime(Neighbour neighbour) {
        int before = byTime.size();
        recount(() -> byTime.removeIf(route -> route.neighbour().equals(neighbour)));
        return byTime.size() < before;
    }

    void removeLearnt() {
        recount(() -> {
            byQuality.removeIf(route -> !route.locked());
            byTime.clear();
        });
    }

    void age(Predicate<Neighbour> which, int steps) {
        byQuality.replaceAll(route -> which.test(route.neighbour()) ? route.older(steps) : route);
        recount(() -> byQuality.removeIf(route -> route.obsolescence() <= 0));
    }

    /** Makes a change, and keeps true each neighbour's count of the destinations behind it. */
    private void recount(Runnable change) {
        count(-1);
        change.run();
        count(1);
    }

    private void count(int step) {
        for (Route route : byQuality) {
            route.neighbour().destinations += step;
        }
        for (Route route : byTime) {
            if (placeOf(route.neighbour(), byQuality) == byQuality.size()) {
                route.neighbour().destinations += step;
            }
        }
    }

    /** Replaces a route in its place, so that one of equal worth does not overtake it at every broadcast. */
    private static <R extends Route> void put(List<R> routes, R route, Comparator<R> order) {
        int at = placeOf(route.neighbour(), routes);
        if (at < routes.size()) {
            routes.set(at, route);
        } else {
            routes.add(route);
        }
        routes.sort(order);
        if (routes.size() > MAX_ROUTES) {
            routes.remove(MAX_ROUTES);
        }
    }

    /** The index of a neighbour's route, or the list's size if it has none. */
    private static int placeOf(Neighbour neighbour, List<? extends Route> routes) {
        int at = 0;
        while (at < routes.size() && !routes.get(at).neighbour().equals(neighbour)) {
            at++;
        }
        return at;
    }
}

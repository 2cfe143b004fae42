package radio.trellis.rose.internal.engine;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Pid;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;
import radio.trellis.rose.internal.wire.CallRequest;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Fragment;

/**
 * A call through this switch: the leg that it came in on, and the one that it goes out on. Flow control ends at each
 * leg, and back-pressure passes between them.
 */
final class Call {
    /** Once the switch is short of memory, a call that holds more than this is reset. */
    private static final int FAIR_SHARE = 4096;

    private static final int MAX_COLLISIONS = 3;

    final long id;
    final CallRequest request;

    private final Calls calls;
    private final long since;

    /** The neighbours that are no longer worth trying. */
    private final Set<String> tried = new LinkedHashSet<>();

    private @Nullable Leg in;
    private @Nullable Leg out;
    private boolean connected;
    private boolean cleared;
    private int collisions;

    /** The last PID other than text that it has carried, or else that of text. */
    private int pid = Pid.TEXT;

    Call(Calls calls, long id, CallRequest request, long since) {
        this.calls = calls;
        this.id = id;
        this.request = request;
        this.since = since;
    }

    boolean isConnected() {
        return connected;
    }

    boolean isUp() {
        return connected && !cleared;
    }

    boolean isCleared() {
        return cleared;
    }

    int pid() {
        return pid;
    }

    void enter(Leg leg) {
        in = leg;
        if (leg instanceof Channel channel) {
            tried.add(channel.trunk().station());
        }
    }

    /** Finds the call a way out, or clears it. */
    void place() {
        if (cleared) {
            return;
        }
        if (calls.isHere(request)) {
            calls.exits().deliver(this);
        } else if (!route(List.of())) {
            clear(null, Cause.NO_ROUTE);
        }
    }

    void leave(Leg leg) {
        out = leg;
    }

    void answered() {
        if (!cleared && !connected && in != null) {
            connected = true;
            calls.count("calls connected");
            in.accept();
        }
    }

    /** Passes on a packet, or a whole message: no reset may come between the fragments of one. */
    void pass(Leg from, List<Fragment> data) {
        Leg to = otherThan(from);
        if (cleared || to == null) {
            return;
        }
        data.forEach(to::send);
        if (calls.budget().isSpent() && to.held() > FAIR_SHARE) {
            reset(null, Cause.of(Cause.RESET_CONGESTION));
        }
    }

    void carries(int seen) {
        if (seen != Pid.TEXT && pid != Pid.IP) {
            pid = seen;
        }
    }

    /** Whether a leg may take more from its far end. After a clear it may, since that is thrown away. */
    boolean hasRoomFor(Leg from) {
        Leg to = otherThan(from);
        return cleared || to == null || to.hasRoom();
    }

    void roomAt(Leg leg) {
        Leg other = otherThan(leg);
        if (other != null) {
            other.resume();
        }
    }

    /** Data may have been lost. The leg {@code from}, if any, has dealt with its own side. */
    void reset(@Nullable Leg from, Cause cause) {
        if (!cleared) {
            calls.history().add("reset", this, origin(from), cause.resetting());
            calls.count("resets");
        }
        if (cleared || !legs().stream().allMatch(Leg::survivesReset)) {
            abort(null, Cause.DATA_LOST);
            return;
        }
        legs().stream().filter(leg -> !leg.equals(from)).forEach(leg -> leg.reset(cause));
        legs().forEach(Leg::resume);
    }

    /** Ends the call, after each leg has sent what it holds. The leg {@code from}, if any, ends itself. */
    void clear(@Nullable Leg from, Cause cause) {
        if (!cleared) {
            cleared = true;
            calls.cleared(this);
            calls.history().add("clear", this, origin(from), cause.clearing());
            calls.count(connected ? "calls cleared" : "calls failed");
        }
        legs().stream().filter(leg -> !leg.equals(from)).forEach(leg -> leg.clear(cause));
    }

    void abort(@Nullable Leg from, Cause cause) {
        if (cleared) {
            legs().forEach(Leg::stopDraining);
        }
        legs().forEach(Leg::discard);
        clear(from, cause);
    }

    /**
     * Tries another way for a call that a neighbour has not put through, if the cause leaves any hope.
     *
     * @param early what the caller has already sent
     * @return false if the channel is still this call's
     */
    boolean reroute(Channel failed, Cause cause, List<Fragment> early) {
        if (connected || cleared || !failed.equals(out)) {
            return false;
        }
        boolean collided = cause.equals(Cause.COLLISION) && failed.hasCollided() && ++collisions <= MAX_COLLISIONS;
        if (collided) {
            tried.remove(failed.trunk().station());
        }
        if ((collided || cause.blamesRoute()) && route(early)) {
            calls.history().add("retry", this, failed.describe(), cause.clearing());
            calls.count("calls rerouted");
            return true;
        }
        return false;
    }

    void finished(Leg leg) {
        Leg other = otherThan(leg);
        in = leg.equals(in) ? null : in;
        out = leg.equals(out) ? null : out;
        if (other == null) {
            calls.remove(this);
        } else {
            other.release();
        }
    }

    boolean isAlone(Leg leg) {
        return otherThan(leg) == null;
    }

    void describe(Table table) {
        table.add(
                id,
                request.calling(),
                request.called(),
                in == null ? "-" : in.describe(),
                out == null ? "-" : out.describe(),
                cleared ? "clearing" : connected ? "connected" : "calling",
                Durations.format(Duration.ofSeconds(
                        Duration.ofNanos(calls.scope().now() - since).toSeconds())));
    }

    State save() {
        State state = State.part()
                .put("id", id)
                .put("request", request.body())
                .put("since", since)
                .put("tried", tried, station -> State.part().put("station", station))
                .put("connected", connected)
                .put("cleared", cleared)
                .put("collisions", collisions)
                .put("pid", pid);
        if (in != null) {
            state.put("in", in.save());
        }
        return out == null ? state : state.put("out", out.save());
    }

    void restore(State saved) {
        saved.getList("tried").forEach(part -> tried.add(part.getString("station")));
        connected = saved.getBoolean("connected");
        cleared = saved.getBoolean("cleared");
        collisions = saved.getInt("collisions");
        pid = saved.getInt("pid");
        in = restoreLeg(saved, "in");
        out = restoreLeg(saved, "out");
        boolean lostLeg = (saved.has("in") && in == null) || (saved.has("out") && out == null);
        // Nothing may be sent until the node lets this version run.
        calls.scope().execute(() -> {
            if (lostLeg) {
                clear(null, Cause.LINK_FAILED);
            }
            legs().forEach(Leg::resume);
            if (legs().isEmpty()) {
                calls.remove(this);
            } else if (lostLeg) {
                legs().forEach(Leg::release);
            }
        });
    }

    private @Nullable Leg restoreLeg(State saved, String side) {
        if (!saved.has(side)) {
            return null;
        }
        State part = saved.getPart(side);
        return switch (part.getString("kind")) {
            case Channel.KIND ->
                calls.trunks()
                        .find(part.getString("trunk"))
                        .map(trunk -> Channel.restore(trunk, this, part))
                        .orElse(null);
            case UserLeg.KIND -> UserLeg.restore(calls, this, part);
            default -> ApplicationLeg.restore(calls, this, part);
        };
    }

    private boolean route(List<Fragment> early) {
        Optional<Trunk> next = calls.trunks().routesTo(request.called().address()).stream()
                .filter(trunk -> !tried.contains(trunk.station()))
                .findFirst();
        next.ifPresent(trunk -> {
            tried.add(trunk.station());
            Channel channel = Channel.outgoing(trunk, this);
            out = channel;
            early.forEach(channel::send);
            trunk.place(channel);
        });
        return next.isPresent();
    }

    private @Nullable Leg otherThan(Leg leg) {
        return leg.equals(in) ? out : in;
    }

    private List<Leg> legs() {
        return Stream.concat(Stream.ofNullable(in), Stream.ofNullable(out)).toList();
    }

    private static String origin(@Nullable Leg from) {
        return from == null ? "this switch" : from.describe();
    }
}

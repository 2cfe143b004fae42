package radio.trellis.rose.internal.engine;

import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Hop;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.rose.internal.wire.Cause;
import radio.trellis.rose.internal.wire.Mode;
import radio.trellis.rose.internal.wire.Party;
import radio.trellis.rose.internal.wire.UserPath;

/** A call's end at a station with a plain TNC: an AX.25 link on which the switch speaks as the far station. */
final class UserLeg extends ConnectionLeg {
    static final String KIND = "user";

    private final String port;
    private final String path;
    private final Mode mode;
    private final boolean caller;
    private final Timer drain;
    private boolean closing;
    private int undelivered = Integer.MAX_VALUE;

    private UserLeg(Calls calls, Call call, String port, String path, Mode mode, boolean caller) {
        super(calls, call);
        this.path = path;
        this.port = port;
        this.mode = mode;
        this.caller = caller;
        this.drain = calls.scope().timer(this::watchDraining);
    }

    /** Answers the frame with which a user calls. The call is placed once the link is up. */
    static void answer(Calls calls, Call call, String port, Frame frame) {
        UserLeg leg = new UserLeg(calls, call, port, Paths.text(UserPath.back(frame)), call.request.mode(), true);
        call.enter(leg);
        leg.dial(answering(port, frame));
    }

    static void connect(Calls calls, Call call, String port, Mode mode, List<Hop> path) {
        UserLeg leg = new UserLeg(calls, call, port, Paths.text(path), mode, false);
        call.leave(leg);
        leg.dial(link(port, leg.far().call(), leg.near().call(), path));
    }

    /** The address that has AX.25 answer a frame as its destination. */
    static Address answering(String port, Frame frame) {
        return link(port, frame.destination(), frame.source(), UserPath.back(frame))
                .with("answer", frame.body().toHex());
    }

    /** What tells users' links apart. */
    static String key(String port, Callsign user, Callsign far) {
        return port + "/" + user + ">" + far;
    }

    static @Nullable UserLeg restore(Calls calls, Call call, State saved) {
        return calls.scope()
                .switchboard()
                .reclaim(saved.getLong("connection"))
                .map(connection -> {
                    Mode mode = Mode.valueOf(saved.getString("mode"));
                    UserLeg leg = new UserLeg(
                            calls,
                            call,
                            saved.getString("port"),
                            saved.getString("path"),
                            mode,
                            saved.getBoolean("caller"));
                    leg.closing = saved.getBoolean("closing");
                    leg.restore(connection, saved);
                    if (leg.closing) {
                        leg.watchDraining();
                    }
                    calls.userLinks().putIfAbsent(leg.key(), leg);
                    return leg;
                })
                .orElse(null);
    }

    boolean isOnPathOf(Frame frame) {
        return path.equals(Paths.text(UserPath.back(frame)));
    }

    /** Ends the call at once: the user has begun another to the same station, so nobody is left to read this one. */
    void supersede() {
        calls.userLinks().remove(key(), this);
        stopDraining();
        if (!closing) {
            closing = true;
            call.clear(this, Cause.DATA_LOST);
        }
    }

    @Override
    public void opened() {
        if (!caller) {
            call.answered();
            return;
        }
        Party far = far();
        StringJoiner way = new StringJoiner(",")
                .add(far.address().dnic())
                .add(far.address().local());
        far.digipeaters().forEach(digipeater -> way.add(digipeater.toString()));
        say("*** Connecting " + far.call() + " @ " + way + "\r");
        calls.begin(call);
    }

    @Override
    public void accept() {
        say("*** Connection done\r");
    }

    @Override
    public boolean survivesReset() {
        return mode != Mode.RELIABLE;
    }

    @Override
    public void reset(Cause cause) {
        discard();
        say("*** Call Reset ***\r*** " + cause.resetting() + "\r");
    }

    @Override
    public void clear(Cause cause) {
        discard();
        if (closing) {
            return;
        }
        closing = true;
        if (caller) {
            say("*** Disconnected from " + far().call() + "\r*** " + cause.clearing() + "\r");
        }
        connection().close();
        watchDraining();
    }

    @Override
    public void stopDraining() {
        connection().abort(CloseReason.NORMAL);
    }

    @Override
    public void closed(CloseReason reason) {
        discard();
        drain.cancel();
        calls.userLinks().remove(key(), this);
        if (!closing) {
            closing = true;
            call.clear(this, cause(reason));
        }
        call.finished(this);
    }

    @Override
    public String describe() {
        boolean ip = mode == Mode.IP || call.pid() == Pid.IP || call.pid() == Pid.ARP;
        return (ip ? "TCP/IP User" : "AX25L2 User") + " on " + port;
    }

    @Override
    public State save() {
        return save(KIND)
                .put("port", port)
                .put("path", path)
                .put("mode", mode.name())
                .put("caller", caller)
                .put("closing", closing);
    }

    private void dial(Address address) {
        calls.userLinks().putIfAbsent(key(), this);
        attach(calls.scope().switchboard().dial(address, this));
    }

    /** A station that stays busy would keep the link, and so the call, for ever. */
    private void watchDraining() {
        int left = connection().outstanding();
        if (left < undelivered) {
            undelivered = left;
            drain.start(Channel.DRAIN_TIME);
        } else {
            stopDraining();
        }
    }

    private void say(String text) {
        if (mode == Mode.UNRELIABLE && call.pid() == Pid.TEXT) {
            connection().send(text);
        }
    }

    private Cause cause(CloseReason reason) {
        return switch (reason.kind()) {
            case NORMAL -> Cause.NORMAL;
            // Quirk: FPAC reports a station that answers DM as having hung up. X.25 has a cause for it.
            case REFUSED -> Cause.of(Cause.BUSY);
            case TIMED_OUT -> Cause.of(Cause.ABSENT);
            case RESET -> Cause.DATA_LOST;
            case UNREACHABLE, OVERFLOW, FAILED, STOPPED -> Cause.LINK_FAILED;
        };
    }

    private Party near() {
        return caller ? call.request.calling() : call.request.called();
    }

    private Party far() {
        return caller ? call.request.called() : call.request.calling();
    }

    private String key() {
        return key(port, near().call(), far().call());
    }

    private static Address link(String port, Callsign from, Callsign to, List<Hop> path) {
        return Paths.with(Address.of("ax25", port + "/" + to), path)
                .with(Address.FROM, from)
                .with("frames", "whole");
    }
}

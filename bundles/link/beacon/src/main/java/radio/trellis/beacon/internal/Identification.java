package radio.trellis.beacon.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.port.Packet;
import radio.trellis.api.port.Port;
import radio.trellis.api.port.PortListener;
import radio.trellis.api.service.Counter;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.api.time.Durations;
import radio.trellis.api.time.Timer;

/**
 * Sees that no radio port transmits for longer than the interval without giving the station's callsign. A frame under
 * the node's own call does that; anything else, such as a repeat, leaves an identification owing.
 */
public final class Identification implements Service, PortListener {
    private static final int STATE_VERSION = 1;

    /** What one port owes. */
    private final class Account {
        final String port;
        final Timer timer = scope.timer(this::settle);
        boolean owing;

        /** When the running interval began: at an identification, or at the first frame after a silence. */
        long since;

        Account(String port, long since) {
            this.port = port;
            this.since = since;
        }

        long due() {
            return since + settings.every().toNanos();
        }

        void owe() {
            if (!owing && due() <= scope.now()) {
                since = scope.now();
            }
            owing = true;
            if (!timer.isRunning()) {
                timer.startAt(due());
            }
        }

        void identified() {
            owing = false;
            since = scope.now();
            timer.cancel();
        }

        /** If the port refuses, the debt stands until it next transmits or comes up. */
        void settle() {
            scope.ports().find(port).filter(settings::covers).ifPresent(found -> {
                if (found.state().up() && identify(found)) {
                    identified();
                }
            });
        }
    }

    private final Scope scope;
    private final IdSettings settings;
    private final Counter sent;
    private final Map<String, Account> accounts = new TreeMap<>();

    public Identification(Scope scope, IdSettings settings) {
        this.scope = scope;
        this.settings = settings;
        this.sent = scope.counter("identifications sent");
        scope.inherited(STATE_VERSION).ifPresent(saved -> saved.getList("ports").forEach(this::restore));
        scope.ports().subscribe(this);
    }

    @Override
    public void received(Packet packet) {}

    @Override
    public void transmitted(Packet packet) {
        Port port = packet.port();
        if (!settings.covers(port)) {
            return;
        }
        Account account = accounts.computeIfAbsent(port.name(), name -> new Account(name, scope.now()));
        if (packet.frame().filter(frame -> isOwn(frame, port)).isPresent()) {
            account.identified();
        } else {
            account.owe();
        }
    }

    @Override
    public void changed(Port port) {
        Account account = accounts.get(port.name());
        if (account != null && account.owing) {
            account.owe();
        }
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION)
                .put(
                        "ports",
                        accounts.values(),
                        account -> State.part()
                                .put("port", account.port)
                                .put("owing", account.owing)
                                .put("since", account.since));
    }

    Table ports() {
        Table table = new Table("Port", "Next identification");
        for (Port port : scope.ports().all()) {
            Account account = accounts.get(port.name());
            if (!settings.covers(port)) {
                table.add(port.name(), port.channel().isWire() ? "never: a wire" : "never: not listed");
            } else if (account == null || !account.owing) {
                table.add(port.name(), "none owed");
            } else {
                table.add(port.name(), "in " + Durations.format(Duration.ofNanos(account.due() - scope.now())));
            }
        }
        return table;
    }

    private void restore(State saved) {
        Account account = new Account(saved.getString("port"), saved.getLong("since"));
        accounts.put(account.port, account);
        account.owing = saved.getBoolean("owing");
        if (account.owing) {
            account.owe();
        }
    }

    /** A port's call may be a tactical name. A repeat of the sysop's own mobile was not sent by this station. */
    private boolean isOwn(Frame frame, Port port) {
        return frame.repeatedBy().isEmpty()
                && (frame.source().base().equals(settings.nodeCall().base()) || frame.equals(identification(port)));
    }

    private Frame identification(Port port) {
        Callsign call = port.call().orElse(settings.nodeCall());
        return Frame.ui(settings.to(), call, List.of(), Pid.TEXT, Bytes.utf8(settings.text()));
    }

    private boolean identify(Port port) {
        boolean queued = port.transmit(identification(port));
        if (queued) {
            sent.increment();
        }
        return queued;
    }
}

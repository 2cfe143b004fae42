package radio.trellis.core.internal.connection;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import radio.trellis.api.admin.ConnectionStatus;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.core.internal.loop.Loop;
import radio.trellis.core.internal.service.Slot;

/** Every connection of the node, with the limits on them. Guarded by the node's lock. */
public final class Exchange {
    public static final int MAX_CONNECTIONS = 10_000;

    /** What may be queued over all connections. */
    private static final long TOTAL_QUEUE_LIMIT = 16L * 1024 * 1024;

    /** Small enough for every connection to have this much, and a frame more, within the total. */
    private static final int CROWDED_WRITABLE_LIMIT = 512;

    private final Object lock;
    private final Loop loop;
    private final Set<Pipe> pipes = new LinkedHashSet<>();
    private final Map<Long, End> ends = new HashMap<>();
    private final Doorways listeners;
    private final Doorways networks;
    private long lastId;
    private long totalQueued;
    private boolean stopping;

    public Exchange(Object lock, Loop loop) {
        this.lock = lock;
        this.loop = loop;
        this.listeners = new Doorways(lock);
        this.networks = new Doorways(lock);
    }

    public List<ConnectionStatus> status() {
        synchronized (lock) {
            return pipes.stream().map(pipe -> pipe.application.status()).toList();
        }
    }

    public boolean disconnect(long id) {
        synchronized (lock) {
            Optional<Pipe> found =
                    pipes.stream().filter(pipe -> pipe.application.id() == id).findFirst();
            found.ifPresent(pipe -> pipe.fail(CloseReason.stopped("disconnected by the sysop")));
            return found.isPresent();
        }
    }

    /**
     * Takes one step of an orderly stop. Users' connections go first, then the links that other networks run over;
     * sockets and serial lines stay, because the disconnect requests still have to reach the TNC.
     *
     * @param impatient go on to the links although users' connections are still closing
     * @return whether every station has been disconnected
     */
    public boolean disconnectStations(Slot sockets, boolean impatient) {
        synchronized (lock) {
            stopping = true;
            List<Pipe> stations = pipes.stream()
                    .filter(pipe -> !pipe.far.slot().equals(sockets) && !pipe.far.isFinished())
                    .toList();
            List<Pipe> users = stations.stream()
                    .filter(pipe -> !networks.hasAnyIn(pipe.application.slot()))
                    .toList();
            CloseReason reason = CloseReason.stopped("the node is stopping");
            (users.isEmpty() || impatient ? stations : users).forEach(pipe -> pipe.fail(reason));
            return stations.isEmpty();
        }
    }

    Object lock() {
        return lock;
    }

    long now() {
        return loop.now();
    }

    long nextId() {
        return ++lastId;
    }

    Doorways listeners() {
        return listeners;
    }

    Doorways networks() {
        return networks;
    }

    /** Why there can be no new connection, if there cannot. */
    Optional<CloseReason> refusal() {
        if (stopping) {
            return Optional.of(CloseReason.stopped("the node is stopping"));
        }
        return pipes.size() < MAX_CONNECTIONS
                ? Optional.empty()
                : Optional.of(CloseReason.refused("the node is at its limit of " + MAX_CONNECTIONS + " connections"));
    }

    Pipe open(Slot application, Slot far, Pipe.Kind kind, Address local, Address peer) {
        Pipe pipe = new Pipe(this, application, far, kind, local, peer);
        pipes.add(pipe);
        for (End end : List.of(pipe.application, pipe.far)) {
            ends.put(end.id(), end);
            end.slot().hold(end);
        }
        return pipe;
    }

    Optional<End> end(long id) {
        return Optional.ofNullable(ends.get(id));
    }

    void forget(End end, Pipe pipe) {
        ends.remove(end.id());
        if (pipe.otherThan(end).isFinished()) {
            pipes.remove(pipe);
        }
    }

    void addQueued(int cost) {
        totalQueued += cost;
    }

    /** Senders are held off sooner once half the total is in use, so that those who heed it are not shed. */
    int writableLimit() {
        return totalQueued > TOTAL_QUEUE_LIMIT / 2 ? CROWDED_WRITABLE_LIMIT : Connection.WRITABLE_LIMIT;
    }

    /** Past the total, sheds the longest queues: enough of them that it need not look again for a while. */
    void shedIfFull() {
        if (totalQueued > TOTAL_QUEUE_LIMIT) {
            List<End> longestFirst = ends.values().stream()
                    .sorted(Comparator.comparingInt(End::queued).reversed())
                    .toList();
            for (End end : longestFirst) {
                if (totalQueued > TOTAL_QUEUE_LIMIT / 8 * 7 && end.queued() > 0) {
                    end.shed();
                }
            }
        }
    }
}

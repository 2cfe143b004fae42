package radio.trellis.drats.internal.transfer;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Registration;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.drats.internal.link.Hub;
import radio.trellis.drats.internal.link.Pace;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Types;

/** The control session, and the transfers that it opens and ends. */
public final class Transfers {
    public static final int MAX_FOR_ONE_STATION = 4;

    /** D-RATS ignores transfers numbered lower, and miscounts higher. */
    private static final int FIRST_NUMBER = 4;

    private static final int NUMBERS = 250;
    private static final int MAX_EACH_WAY = 16;
    private static final int MAX_QUEUED_BYTES = 8 << 20;
    private static final int HISTORY = 50;

    private final Scope scope;
    private final Hub hub;
    private final Settings settings;
    private final FormStore forms;
    private final Map<Integer, Session> sessions = new LinkedHashMap<>();
    private final NavigableMap<Long, Progress> finished = new TreeMap<>();
    private final List<Consumer<Progress>> watchers = new CopyOnWriteArrayList<>();
    private long lastId;
    private int lastNumber;

    /**
     * What the sysop has chosen.
     *
     * @param blockSize the most; a radio link may need less
     */
    public record Settings(String name, Folders folders, int maxFile, int blockSize) {
        public static final int MAX_FILE = 2 << 20;
        public static final int BLOCK_SIZE = 512;
        public static final long QUOTA = 100L << 20;
    }

    public Transfers(Scope scope, Hub hub, Settings settings, FormStore forms) {
        this.scope = scope;
        this.hub = hub;
        this.settings = settings;
        this.forms = forms;
        // Quirk: D-RATS never forgets a session that went silent, and takes a new one of that number for it.
        this.lastNumber = scope.random().nextInt(NUMBERS);
    }

    /** Hears of every step of every transfer, until the result is closed on any thread. */
    public Registration watch(Consumer<Progress> watcher) {
        watchers.add(watcher);
        return () -> watchers.remove(watcher);
    }

    /**
     * Queues a file or form. A station is sent one at a time.
     *
     * @throws IllegalArgumentException if it is too large, or too much is queued
     */
    public Progress send(String station, boolean form, String name, Bytes content, String ticket) {
        if (content.length() > settings.maxFile()) {
            throw new TooLargeException(settings.maxFile());
        }
        long queued = all(Sending.class)
                .mapToLong(session -> session.progress().total())
                .sum();
        // Before compressing, so that a refusal costs nothing.
        if (all(Sending.class).count() >= MAX_EACH_WAY || queued + content.length() > MAX_QUEUED_BYTES) {
            throw new IllegalArgumentException("too many transfers are waiting; try again later");
        }
        Sending session =
                new Sending(this, heading(station, form), Folders.safeName(name), Zlib.deflate(content), ticket);
        sessions.put(session.heading.number(), session);
        startNext(station);
        return session.progress();
    }

    public long waitingFor(String station) {
        return sendingTo(station).count();
    }

    /** Those that are going on, and the latest that are over, oldest first. */
    public List<Progress> list() {
        NavigableMap<Long, Progress> all = new TreeMap<>(finished);
        sessions.values().forEach(session -> all.put(session.heading.id(), session.progress()));
        return List.copyOf(all.values());
    }

    public void cancel(long id) {
        sessions.values().stream()
                .filter(session -> session.heading.id() == id)
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("transfer " + id + " is not going on; drats:transfers shows them"))
                .fail("cancelled");
    }

    /** Takes a frame for this station, of the control session or a transfer. */
    public void received(Ddt2Frame frame) {
        Bytes body = frame.body();
        if (frame.session() != Ddt2Frame.CONTROL) {
            find(frame, frame.session()).ifPresent(session -> session.received(frame));
        } else if (frame.type() == Types.END && frame.text().matches("\\d{1,3}")) {
            find(frame, Integer.parseInt(frame.text())).ifPresent(Session::ended);
        } else if (frame.type() == Types.OPENED && body.at(1) > Ddt2Frame.RPC) {
            if (find(frame, body.at(0)).orElse(null) instanceof Sending sending) {
                sending.opened(body.at(1));
            }
        } else if ((frame.type() == Types.NEW_FILE || frame.type() == Types.NEW_FORM)
                && !body.isEmpty()
                && body.at(0) > Ddt2Frame.RPC) {
            called(frame.source(), body.at(0), frame.type() == Types.NEW_FORM);
        }
    }

    public State save() {
        return State.part()
                .put("id", lastId)
                .put("number", lastNumber)
                .put("finished", finished.values(), Progress::save)
                .put("sessions", sessions.values(), Session::save);
    }

    public void restore(State saved) {
        lastId = saved.getLong("id");
        lastNumber = saved.getInt("number");
        saved.getList("finished").stream().map(Progress::restore).forEach(each -> finished.put(each.id(), each));
        for (State part : saved.getList("sessions")) {
            Session.Heading heading = new Session.Heading(
                    part.getLong("id"), part.getString("station"), part.getInt("number"), part.getBoolean("form"));
            Session session = part.has("stream")
                    ? new Sending(
                            this, heading, part.getString("name"), part.getBytes("stream"), part.getString("ticket"))
                    : new Receiving(this, heading);
            session.restore(part);
            sessions.put(heading.number(), session);
        }
    }

    Scope scope() {
        return scope;
    }

    Settings settings() {
        return settings;
    }

    Folders folders() {
        return settings.folders();
    }

    FormStore forms() {
        return forms;
    }

    Pace pace(String station) {
        return hub.pace(station);
    }

    void send(String station, int session, int type, int sequence, Bytes body) {
        hub.send(new Ddt2Frame(settings.name(), station, session, type, sequence, body));
    }

    void tell(String station, String text) {
        send(station, Ddt2Frame.CHAT, Types.TEXT, 0, Bytes.utf8(text));
    }

    boolean isOpen(Session session) {
        return session.equals(sessions.get(session.heading.number()));
    }

    void changed(Session session) {
        Progress progress = session.progress();
        watchers.forEach(watcher -> watcher.accept(progress));
    }

    /** Something that was already complete stays so, however its session ends. */
    void close(Session session, Progress.Stage stage, String detail) {
        session.timer.cancel();
        sessions.remove(session.heading.number());
        Progress last = session.progress();
        Progress result = last.isOver()
                ? last
                : new Progress(
                        last.id(),
                        last.outgoing(),
                        last.station(),
                        last.name(),
                        last.done(),
                        last.total(),
                        stage,
                        detail,
                        last.ticket());
        finished.put(result.id(), result);
        if (finished.size() > HISTORY) {
            finished.pollFirstEntry();
        }
        if (!last.isOver()) {
            watchers.forEach(watcher -> watcher.accept(result));
        }
        startNext(result.station());
    }

    Set<String> partsInUse() {
        return all(Receiving.class).map(Receiving::part).collect(Collectors.toSet());
    }

    void abandonWriterOf(String part) {
        all(Receiving.class)
                .filter(session -> session.part().equals(part))
                .toList()
                .forEach(session -> close(session, Progress.Stage.FAILED, "it was begun again"));
    }

    private void called(String station, int theirNumber, boolean form) {
        List<Receiving> theirs = all(Receiving.class)
                .filter(session -> session.heading.station().equals(station))
                .toList();
        for (Receiving old : theirs) {
            if (old.theirNumber == theirNumber && !old.in.hasBegun() && old.heading.form() == form) {
                old.answer(theirNumber);
                return;
            }
        }
        // A station that has restarted uses its numbers again, and one that gives up does not always say so.
        theirs.stream()
                .filter(old ->
                        old.theirNumber == theirNumber || (theirs.size() >= MAX_FOR_ONE_STATION && old.isStored()))
                .forEach(old -> close(old, Progress.Stage.FAILED, "the other station began afresh"));
        if (theirs.stream().filter(this::isOpen).count() >= MAX_FOR_ONE_STATION
                || all(Receiving.class).count() >= MAX_EACH_WAY) {
            scope.badInput(station + " must wait: too many transfers are coming in");
            return;
        }
        Receiving session = new Receiving(this, heading(station, form));
        sessions.put(session.heading.number(), session);
        session.answer(theirNumber);
    }

    private void startNext(String station) {
        sendingTo(station).findFirst().filter(Sending::isQueued).ifPresent(Sending::open);
    }

    private Session.Heading heading(String station, boolean form) {
        do {
            lastNumber = (lastNumber + 1) % NUMBERS;
        } while (sessions.containsKey(FIRST_NUMBER + lastNumber));
        return new Session.Heading(++lastId, station, FIRST_NUMBER + lastNumber, form);
    }

    private Optional<Session> find(Ddt2Frame frame, int number) {
        return Optional.ofNullable(sessions.get(number))
                .filter(session -> session.heading.station().equals(frame.source()));
    }

    private Stream<Sending> sendingTo(String station) {
        return all(Sending.class).filter(session -> session.heading.station().equals(station));
    }

    private <T extends Session> Stream<T> all(Class<T> kind) {
        return sessions.values().stream().filter(kind::isInstance).map(kind::cast);
    }
}

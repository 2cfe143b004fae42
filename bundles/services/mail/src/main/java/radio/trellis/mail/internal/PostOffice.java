package radio.trellis.mail.internal;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Registration;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.RouteStatus;
import radio.trellis.api.mail.Transport;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.store.Store;

/**
 * The store and the router behind one lock. Callers do their own disk work on their own threads; the service's thread
 * has the timers, and calls transports and watchers with the lock released.
 */
public final class PostOffice implements Mail, Service {
    /** Sections arrive one by one, so mail is rerouted only once they have stopped changing. */
    static final Duration SETTLING_TIME = Duration.ofSeconds(2);

    private static final Logger LOG = LoggerFactory.getLogger(PostOffice.class);
    private static final int STATE_VERSION = 1;
    private static final DateTimeFormatter TRACE_TIME =
            DateTimeFormatter.ofPattern("yyMMdd/HHmm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final Scope scope;
    private final Settings settings;
    private final Store store;
    private final Sorter sorter;
    private final Intake intake;
    private final Sessions sessions;
    private final Dispatcher dispatcher;
    private final Housekeeping housekeeping;
    private final Timer dispatchTimer;
    private final Timer rerouteTimer;
    private final Timer sweepTimer;
    private final List<Consumer<Entry>> watchers = new CopyOnWriteArrayList<>();
    private @Nullable Registration hearing;
    private boolean stopped;

    /** With no routes or lists. */
    public PostOffice(Scope scope, Settings settings) {
        this(scope, settings, Directory.of());
    }

    public PostOffice(Scope scope, Settings settings, Directory directory) {
        Optional<State> inherited = scope.inherited(STATE_VERSION);
        this.scope = scope;
        this.settings = settings;
        this.store = new Store(settings.folder(), scope);
        this.sorter = new Sorter(scope, settings, store, directory, this::stored);
        this.intake = new Intake(scope, settings, store, sorter);
        this.sessions = new Sessions(this, scope, store, sorter, intake, this::ended);
        this.dispatcher = new Dispatcher(scope, store, sorter, sessions);
        this.housekeeping = new Housekeeping(store, sorter, settings.lifetimes());
        this.dispatchTimer = scope.timer(this::dispatch);
        this.rerouteTimer = scope.timer(this::reroute);
        this.sweepTimer = scope.after(Duration.ofMinutes(1), this::sweep);
        inherited.ifPresent(sessions::restore);
        inherited.ifPresent(dispatcher::restore);
        use(directory);
    }

    /** Takes new routes, lists and users, on any thread. */
    public synchronized void use(Directory directory) {
        sorter.use(directory);
        scope.execute(() -> {
            rerouteTimer.start(SETTLING_TIME);
            if (hearing == null
                    && directory.routes().stream()
                            .anyMatch(rule -> rule.route().peer().isPresent())) {
                hearing = scope.ports().subscribe(packet -> packet.frame().ifPresent(frame -> heard(frame.source())));
            }
            dispatch();
        });
    }

    @Override
    public Callsign call() {
        return settings.call();
    }

    @Override
    public String hierarchicalAddress() {
        return settings.hierarchicalAddress();
    }

    @Override
    public String traceLine(Entry entry) {
        return "R:%s @:%s #:%s $:%s"
                .formatted(TRACE_TIME.format(entry.stored()), hierarchicalAddress(), entry.number(), entry.id());
    }

    @Override
    public int maxSize() {
        return settings.maxSize();
    }

    @Override
    public synchronized boolean knows(String id) {
        return store.messages().knows(id);
    }

    @Override
    public synchronized Optional<Entry> post(Letter letter, List<MailAddress> recipients) throws MailRefusedException {
        return intake.accept(letter, recipients, Optional.empty());
    }

    @Override
    public synchronized MailAddress resolve(MailAddress address) {
        return sorter.router().resolve(address);
    }

    @Override
    public synchronized boolean canDeliver(MailAddress recipient) {
        return sorter.router().canDeliver(recipient);
    }

    @Override
    public synchronized Entry saveDraft(Letter letter) throws MailRefusedException {
        return intake.saveDraft(letter);
    }

    @Override
    public synchronized List<Entry> list(Folder folder, long before, int limit) {
        return store.folders().list(folder, before, limit).stream()
                .flatMap(number -> store.messages().find(number).stream())
                .toList();
    }

    @Override
    public synchronized long count(Folder folder) {
        return store.folders().count(folder);
    }

    @Override
    public synchronized Optional<Entry> find(long number) {
        return store.messages().find(number);
    }

    @Override
    public synchronized Optional<Letter> read(long number) {
        return store.messages().read(number);
    }

    @Override
    public synchronized void markRead(long number, MailAddress reader) {
        if (find(number).filter(entry -> entry.type() != Letter.Type.BULLETIN).isPresent()) {
            sorter.settle(
                    number,
                    (position, delivery) -> delivery.recipient().mailbox().equals(reader.mailbox()),
                    delivery -> new Delivery(delivery.recipient(), Delivery.Status.READ, "", ""));
        }
    }

    @Override
    public synchronized boolean remove(Folder folder, long number) {
        return sorter.remove(folder, number);
    }

    @Override
    public Registration watch(Consumer<Entry> listener) {
        watchers.add(listener);
        return () -> watchers.remove(listener);
    }

    @Override
    public synchronized Registration carry(String protocol, Transport transport) {
        dispatcher.add(protocol, transport);
        wake();
        return () -> {
            synchronized (this) {
                dispatcher.remove(protocol, transport);
                wake();
            }
        };
    }

    @Override
    public synchronized Exchange exchange(String protocol, MailAddress peer, List<MailAddress> mailboxes) {
        wake();
        return dispatcher.answer(protocol, peer, mailboxes);
    }

    @Override
    public synchronized Optional<Exchange> resume(long exchangeId) {
        Optional<Session> session = sessions.find(exchangeId);
        session.ifPresent(found -> found.renew(Exchange.IDLE_LIMIT));
        return session.map(Exchange.class::cast);
    }

    @Override
    public synchronized List<RouteStatus> routes() {
        return sorter.directory().routes().stream().map(dispatcher::status).toList();
    }

    @Override
    public synchronized void forward(String route) {
        dispatcher.force(route);
        wake();
    }

    @Override
    public synchronized Bytes partial(String key) {
        return store.partials().get(key);
    }

    @Override
    public synchronized void keepPartial(String key, Bytes bytes) {
        try {
            boolean fits = bytes.length() <= 2L * maxSize()
                    && key.length() <= Limits.MAX_LINE
                    && store.database().freeBytes() - bytes.length() > settings.reserve();
            store.partials().put(key, fits ? bytes : Bytes.EMPTY, store.age());
        } catch (UncheckedIOException e) {
            LOG.warn("Could not keep part of a message, which will be sent again whole: {}", e.getMessage());
        }
    }

    @Override
    public synchronized State save() {
        State state = State.version(STATE_VERSION);
        sessions.saveTo(state);
        dispatcher.saveTo(state);
        return state;
    }

    @Override
    public synchronized void stop() {
        stopped = true;
        onDisk(store::recordAge);
        store.close();
        notifyAll();
    }

    /** Waits until a route's call has got further than {@code shown}, or has ended. */
    synchronized Dispatcher.Progress awaitProgress(String route, String shown) throws InterruptedException {
        while (!stopped) {
            Dispatcher.Progress progress = dispatcher.progress(route);
            if (progress.ended() || !progress.text().equals(shown)) {
                return progress;
            }
            wait();
        }
        throw new IllegalStateException("the mail plugin was restarted; mail:routes shows the call");
    }

    /** For the sysop's commands. */
    synchronized <T> T withStore(Function<Store, T> work) {
        return work.apply(store);
    }

    private void stored(Entry entry) {
        dispatcher.stored(entry);
        if (entry.deliveries().stream().anyMatch(delivery -> delivery.status() == Delivery.Status.QUEUED)) {
            wake();
        }
        watchers.forEach(watcher -> scope.execute(() -> watcher.accept(entry)));
    }

    private void ended(Session.Party party, boolean success, String outcome) {
        dispatcher.ended(party, success, outcome);
        notifyAll();
        wake();
    }

    private synchronized void heard(Callsign station) {
        if (dispatcher.heard(station)) {
            wake();
        }
    }

    private void wake() {
        scope.execute(this::dispatch);
    }

    private void dispatch() {
        List<Dispatcher.Call> calls = new ArrayList<>();
        synchronized (this) {
            long next = Math.min(dispatcher.dispatch(calls), sessions.lapse());
            if (next == Timetable.NEVER) {
                dispatchTimer.cancel();
            } else {
                dispatchTimer.startAt(next);
            }
            notifyAll();
        }
        for (Dispatcher.Call call : calls) {
            try {
                call.transport().call(call.route(), call.session());
            } catch (RuntimeException e) {
                LOG.error("The {} transport could not call {}", call.route().protocol(), call.route(), e);
                call.session().fail(e.toString());
            }
        }
    }

    private synchronized void reroute() {
        onDisk(sorter::reroute);
        wake();
    }

    private synchronized void sweep() {
        sweepTimer.start(Housekeeping.INTERVAL);
        onDisk(() -> {
            if (housekeeping.sweep(sessions::isHeld)) {
                sweepTimer.start(Duration.ofSeconds(1));
            }
        });
    }

    private void onDisk(Runnable work) {
        try {
            work.run();
        } catch (UncheckedIOException e) {
            scope.reportTrouble("the mail store has failed: " + e.getMessage());
        }
    }
}

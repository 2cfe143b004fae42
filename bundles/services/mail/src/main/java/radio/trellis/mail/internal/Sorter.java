package radio.trellis.mail.internal;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.service.Scope;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.route.Provenance;
import radio.trellis.mail.internal.route.Router;
import radio.trellis.mail.internal.store.Deliveries;
import radio.trellis.mail.internal.store.Store;

/** Makes every change to the store, each as one transaction, and keeps folders and notices in step with deliveries. */
final class Sorter {
    private static final Logger LOG = LoggerFactory.getLogger(Sorter.class);
    private static final String ID_CHARACTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
    private static final int ID_LENGTH = 12;

    private final Scope scope;
    private final Settings settings;
    private final Store store;
    private final Consumer<Entry> onStored;
    private final RandomGenerator random;
    private final List<Entry> uncommitted = new ArrayList<>();
    private Directory directory;
    private Router router;
    private int depth;

    Sorter(Scope scope, Settings settings, Store store, Directory directory, Consumer<Entry> onStored) {
        this.scope = scope;
        this.settings = settings;
        this.store = store;
        this.onStored = onStored;
        this.random = new SplittableRandom(
                scope.random().nextLong() ^ scope.wallClock().toEpochMilli());
        this.directory = directory;
        this.router = new Router(settings.call(), settings.local(), directory);
    }

    Router router() {
        return router;
    }

    Directory directory() {
        return directory;
    }

    /** A section that restarts is missing for a moment, so what has gone still sorts mail until {@link #reroute}. */
    void use(Directory next) {
        directory = next;
        router = new Router(settings.call(), settings.local(), next.alongWith(router.directory()));
    }

    /** Changes some of a message's pending deliveries, and tells the sender of those that fail. */
    boolean settle(long number, BiPredicate<Integer, Delivery> which, UnaryOperator<Delivery> change) {
        return write(() -> {
            List<Delivery> before =
                    store.messages().find(number).map(Entry::deliveries).orElse(List.of());
            List<Delivery> changed = new ArrayList<>();
            for (int position = 0; position < before.size(); position++) {
                Delivery delivery = before.get(position);
                if (delivery.status().isPending() && which.test(position, delivery)) {
                    changed.add(change.apply(delivery));
                    store.deliveries().set(number, position, changed.get(changed.size() - 1));
                }
            }
            if (!changed.isEmpty()) {
                refile(store.messages().find(number).orElseThrow());
                reportFailures(number, changed);
            }
            return !changed.isEmpty();
        });
    }

    static UnaryOperator<Delivery> becoming(Delivery.Status status, String detail) {
        return delivery -> new Delivery(delivery.recipient(), status, delivery.route(), detail);
    }

    boolean remove(Folder folder, long number) {
        if (folder.kind() == Folder.Kind.ALL ? store.messages().find(number).isEmpty() : !isIn(folder, number)) {
            return false;
        }
        return write(() -> {
            store.folders().remove(folder, number);
            BiPredicate<Integer, Delivery> cancelled = (position, delivery) -> switch (folder.kind()) {
                case INBOX -> delivery.recipient().mailbox().equals(folder.mailbox());
                case OUTBOX -> delivery.status() == Delivery.Status.QUEUED;
                default -> false;
            };
            settle(number, cancelled, becoming(Delivery.Status.DROPPED, "deleted"));
            boolean wanted = !store.folders().of(number).isEmpty()
                    || store.messages().find(number).orElseThrow().deliveries().stream()
                            .anyMatch(delivery -> delivery.status().isPending());
            if (folder.mailbox().isEmpty() || !wanted) {
                store.messages().delete(number);
            }
            return true;
        });
    }

    /** Moves pending mail to where today's routes would send it. */
    void reroute() {
        router = new Router(settings.call(), settings.local(), directory);
        for (Deliveries.Group group : store.deliveries().pendingGroups()) {
            Delivery wanted = router.decide(group.delivery().recipient(), group.type(), group.provenance());
            if (!wanted.equals(group.delivery())) {
                write(() -> {
                    for (long number : store.deliveries().messagesOf(group)) {
                        settle(number, (position, delivery) -> delivery.equals(group.delivery()), old -> wanted);
                    }
                    return true;
                });
            }
        }
    }

    /** A transaction. Nobody hears of the messages stored in it until it is on disk. */
    <T> T write(Supplier<T> work) {
        depth++;
        try {
            T result = store.database().transact(work);
            if (depth == 1) {
                scope.counter("messages stored").add(uncommitted.size());
                uncommitted.forEach(onStored);
            }
            return result;
        } finally {
            if (--depth == 0) {
                uncommitted.clear();
            }
        }
    }

    private boolean isIn(Folder folder, long number) {
        return store.folders().of(number).contains(folder);
    }

    /** Stores a message with its deliveries. Call it inside {@link #write}. */
    Entry file(Letter typed, Provenance provenance, List<Delivery> plan) {
        Letter letter = typed.id().isEmpty() ? typed.withId(newId()) : typed;
        long number = store.messages().add(letter, provenance, scope.wallClock(), store.age(), false);
        store.deliveries().add(number, letter, plan);
        Entry entry = store.messages().find(number).orElseThrow();
        Set<Folder> folders = foldersOfRecipients(entry);
        boolean bySomebodyHere = provenance.equals(Provenance.LOCAL)
                && !letter.from().isInternet()
                && !letter.properties().containsKey(Letter.NOTICE);
        if (bySomebodyHere) {
            folders.add(folderOfSender(entry));
        }
        folders.forEach(folder -> store.folders().add(folder, number));
        uncommitted.add(entry);
        reportFailures(number, plan);
        return entry;
    }

    private void refile(Entry entry) {
        Set<Folder> kept = foldersOfRecipients(entry);
        for (Folder folder : store.folders().of(entry.number())) {
            boolean senders = folder.kind() == Folder.Kind.OUTBOX || folder.kind() == Folder.Kind.SENT;
            if (senders ? !folder.equals(folderOfSender(entry)) : !kept.contains(folder)) {
                store.folders().remove(folder, entry.number());
                if (senders) {
                    store.folders().add(folderOfSender(entry), entry.number());
                }
            }
        }
    }

    private static Set<Folder> foldersOfRecipients(Entry entry) {
        Set<Folder> folders = new LinkedHashSet<>();
        if (entry.type() == Letter.Type.BULLETIN) {
            folders.add(Folder.BULLETINS);
            return folders;
        }
        for (Delivery delivery : entry.deliveries()) {
            boolean pending = delivery.status().isPending();
            if ((pending || delivery.status() == Delivery.Status.READ)
                    && !delivery.recipient().isInternet()) {
                folders.add(Folder.inbox(delivery.recipient()));
            }
            if (pending && entry.type() == Letter.Type.TRAFFIC) {
                folders.add(Folder.TRAFFIC);
            }
        }
        return folders;
    }

    private static Folder folderOfSender(Entry entry) {
        boolean queued = entry.deliveries().stream().anyMatch(each -> each.status() == Delivery.Status.QUEUED);
        return Folder.of(queued ? Folder.Kind.OUTBOX : Folder.Kind.SENT, entry.from());
    }

    private void reportFailures(long number, List<Delivery> deliveries) {
        List<Delivery> failed = deliveries.stream()
                .filter(delivery -> delivery.status() == Delivery.Status.FAILED)
                .toList();
        if (failed.isEmpty()) {
            return;
        }
        failed.forEach(each -> LOG.warn("Gave up message {} for {}: {}", number, each.recipient(), each.detail()));
        scope.counter("deliveries failed").add(failed.size());
        Notices.about(store.messages().read(number).orElseThrow(), failed, settings, scope.wallClock())
                .ifPresent(
                        notice -> file(notice, Provenance.LOCAL, router.plan(notice, notice.to(), Provenance.LOCAL)));
    }

    private String newId() {
        String id;
        do {
            id = random.ints(ID_LENGTH, 0, ID_CHARACTERS.length())
                    .mapToObj(index -> ID_CHARACTERS.substring(index, index + 1))
                    .collect(Collectors.joining());
        } while (store.messages().knows(id));
        return id;
    }
}

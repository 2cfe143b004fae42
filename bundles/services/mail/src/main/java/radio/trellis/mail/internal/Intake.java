package radio.trellis.mail.internal;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.service.Scope;
import radio.trellis.mail.internal.route.Provenance;
import radio.trellis.mail.internal.route.Router;
import radio.trellis.mail.internal.store.Store;

/** Decides whether a message is taken, and says why not. */
final class Intake {
    private static final Logger LOG = LoggerFactory.getLogger(Intake.class);

    private final Scope scope;
    private final Settings settings;
    private final Store store;
    private final Sorter sorter;

    Intake(Scope scope, Settings settings, Store store, Sorter sorter) {
        this.scope = scope;
        this.settings = settings;
        this.store = store;
        this.sorter = sorter;
    }

    /** @param source the route that it came by; empty text from a caller with none; absent if it was written here */
    Optional<Entry> accept(Letter letter, List<MailAddress> recipients, Optional<String> source)
            throws MailRefusedException {
        return refusingAloud(letter, () -> {
            if (store.messages().knows(letter.id())) {
                scope.counter("duplicates").increment();
                return Optional.empty();
            }
            Limits.check(letter, recipients, settings.maxSize());
            Provenance provenance = Provenance.of(letter, source.orElse(""), recipients);
            List<Delivery> plan = plan(letter, recipients, provenance, source.isEmpty());
            checkRoom(letter);
            Entry entry = sorter.write(() -> sorter.file(letter, provenance, plan));
            scope.clearTrouble();
            return Optional.of(entry);
        });
    }

    Entry saveDraft(Letter letter) throws MailRefusedException {
        return refusingAloud(letter, () -> {
            Limits.check(letter, letter.recipients(), settings.maxSize());
            checkRoom(letter);
            return sorter.write(() -> {
                long number = store.messages().add(letter, Provenance.LOCAL, scope.wallClock(), store.age(), true);
                store.folders().add(Folder.of(Folder.Kind.DRAFTS, letter.from()), number);
                return store.messages().find(number).orElseThrow();
            });
        });
    }

    /** A writer is refused on the spot. A peer, for whom a refusal would block a whole queue, gets a notice. */
    private List<Delivery> plan(Letter letter, List<MailAddress> recipients, Provenance provenance, boolean writtenHere)
            throws MailRefusedException {
        if (recipients.isEmpty()) {
            throw new MailRefusedException("the message has no recipient", false);
        }
        List<Delivery> plan = new ArrayList<>();
        for (Delivery delivery : sorter.router().plan(letter, recipients, provenance)) {
            boolean unroutable = Router.isUnroutable(delivery);
            if (unroutable && writtenHere && recipients.contains(delivery.recipient())) {
                throw new MailRefusedException("no route leads to " + delivery.recipient(), false);
            }
            plan.add(
                    unroutable && delivery.recipient().isInternet()
                            ? Sorter.becoming(Delivery.Status.FAILED, Router.NO_ROUTE)
                                    .apply(delivery)
                            : delivery);
        }
        return plan;
    }

    private void checkRoom(Letter letter) throws MailRefusedException {
        long needed = letter.size() + Limits.sizeOfOriginal(letter);
        if (store.database().usedBytes() + needed > settings.maxStore()) {
            throw new MailRefusedException("the mail store is full", true);
        }
        // The reserve is what lets mail be marked as sent, and deleted, on a disk that takes no more.
        if (store.database().freeBytes() - needed < settings.reserve()) {
            throw new MailRefusedException("the disk is full", true);
        }
    }

    private interface Attempt<T> {
        T run() throws MailRefusedException;
    }

    private <T> T refusingAloud(Letter letter, Attempt<T> attempt) throws MailRefusedException {
        MailRefusedException refusal;
        try {
            return attempt.run();
        } catch (UncheckedIOException e) {
            LOG.warn("Could not store a message from {}: {}", letter.from(), e.getMessage());
            refusal = new MailRefusedException("the mail store cannot write: its disk is full or failing", true);
        } catch (MailRefusedException e) {
            refusal = e;
        }
        scope.counter("messages refused").increment();
        if (refusal.isTemporary()) {
            scope.reportTrouble("refusing mail: " + refusal.reason());
        }
        throw refusal;
    }
}

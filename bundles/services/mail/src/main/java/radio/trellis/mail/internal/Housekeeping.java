package radio.trellis.mail.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.time.Durations;
import radio.trellis.mail.internal.route.Router;
import radio.trellis.mail.internal.store.Store;

/** Gives up and deletes what is too old. */
final class Housekeeping {
    static final Duration INTERVAL = Duration.ofHours(1);
    static final Duration KEEP_PARTIALS = Duration.ofDays(3);
    /** For this long after its message would have expired, an identifier is still known. */
    static final Duration REMEMBER_IDS = Duration.ofDays(365);

    private static final int BATCH = 200;

    private final Store store;
    private final Sorter sorter;
    private final Settings.Lifetimes lifetimes;

    Housekeeping(Store store, Sorter sorter, Settings.Lifetimes lifetimes) {
        this.store = store;
        this.sorter = sorter;
        this.lifetimes = lifetimes;
    }

    /**
     * Does one batch, so that sessions are not kept waiting.
     *
     * @param inTransit whether an exchange is sending a message, which is then left alone
     * @return whether there is more to do
     */
    boolean sweep(Predicate<Long> inTransit) {
        return clearOut(inTransit) || store.database().shrink();
    }

    private boolean clearOut(Predicate<Long> inTransit) {
        return sorter.write(() -> {
            List<Long> stuck = new ArrayList<>(store.deliveries().queuedSince(ageBefore(lifetimes.giveUp()), BATCH));
            stuck.removeIf(inTransit);
            stuck.forEach(this::giveUp);
            List<Long> old = new ArrayList<>(
                    store.messages().older(ageBefore(lifetimes.keepBulletins()), ageBefore(lifetimes.keep()), BATCH));
            old.removeIf(inTransit);
            old.forEach(this::expire);
            boolean changed = !stuck.isEmpty() || !old.isEmpty();
            // An idle store writes nothing. After a power cut its mail is then younger, which only keeps it longer.
            if (changed || !store.deliveries().queuedSince(Long.MAX_VALUE, 1).isEmpty()) {
                store.recordAge();
            }
            if (changed) {
                return true;
            }
            Duration longest = Collections.max(List.of(lifetimes.keep(), lifetimes.keepBulletins()));
            store.messages().forgetIds(ageBefore(longest.plus(REMEMBER_IDS)));
            store.partials().forget(ageBefore(KEEP_PARTIALS));
            return false;
        });
    }

    private void giveUp(long number) {
        String late = "it could not be sent within " + Durations.format(lifetimes.giveUp());
        sorter.settle(
                number,
                (position, delivery) -> delivery.status() == Delivery.Status.QUEUED,
                delivery -> Sorter.becoming(
                                Delivery.Status.FAILED, Router.isUnroutable(delivery) ? Router.NO_ROUTE : late)
                        .apply(delivery));
    }

    private void expire(long number) {
        String unread = "it was not read within " + Durations.format(lifetimes.keep());
        sorter.settle(
                number,
                (position, delivery) -> !delivery.detail().equals(Router.SPARE_COPY),
                Sorter.becoming(Delivery.Status.FAILED, unread));
        store.messages().delete(number);
    }

    private long ageBefore(Duration lifetime) {
        return store.age() - lifetime.toSeconds();
    }
}

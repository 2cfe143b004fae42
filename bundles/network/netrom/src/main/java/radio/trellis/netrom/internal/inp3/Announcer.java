package radio.trellis.netrom.internal.inp3;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Scheduler;
import radio.trellis.api.time.Timer;
import radio.trellis.netrom.internal.wire.Rip;

/**
 * Keeps one neighbour's view of our INP3 routes true. Bad news goes at once and good news waits, so that a withdrawal
 * outruns the stale routes that would otherwise circle the network.
 */
final class Announcer {
    private static final Duration BAD_NEWS_DELAY = Duration.ofSeconds(1);
    private static final Duration GOOD_NEWS_DELAY = Duration.ofSeconds(20);

    private final Function<Callsign, Optional<Rip>> offer;
    private final Predicate<List<Rip>> send;
    private final IntSupplier ripsPerFrame;
    private final Map<Callsign, Rip> told = new HashMap<>();
    private final Set<Callsign> toReview = new LinkedHashSet<>();
    private final Timer badNews;
    private final Timer goodNews;

    /**
     * Announces through {@code send}, which says whether there was room for the frame.
     *
     * @param offer what the neighbour should now believe of a destination
     */
    Announcer(
            Scheduler scheduler,
            Function<Callsign, Optional<Rip>> offer,
            Predicate<List<Rip>> send,
            IntSupplier ripsPerFrame) {
        this.offer = offer;
        this.send = send;
        this.ripsPerFrame = ripsPerFrame;
        this.badNews = scheduler.timer(() -> announce(false));
        this.goodNews = scheduler.timer(() -> announce(true));
    }

    void review(Collection<Callsign> destinations) {
        toReview.addAll(destinations);
        if (!badNews.isRunning() && !toReview.isEmpty()) {
            badNews.start(BAD_NEWS_DELAY);
        }
    }

    void announceAll(Collection<Callsign> destinations) {
        toReview.addAll(destinations);
        announce(true);
    }

    void reset() {
        told.clear();
        toReview.clear();
        badNews.cancel();
        goodNews.cancel();
    }

    State save() {
        return State.part()
                .put("told", Rip.encodeRif(List.copyOf(told.values())))
                .put("good news", goodNews);
    }

    void restore(State state) {
        try {
            Rip.decodeRif(state.getBytes("told")).forEach(this::remember);
        } catch (MalformedException e) {
            throw new IllegalStateException("the saved INP3 routes are damaged", e);
        }
        state.restore("good news", goodNews);
        review(told.keySet());
    }

    private void announce(boolean withGoodNews) {
        List<Rip> news = new ArrayList<>();
        for (Iterator<Callsign> each = toReview.iterator(); each.hasNext(); ) {
            Callsign call = each.next();
            Rip before = told.get(call);
            Rip now = offer.apply(call).orElse(null);
            boolean good = now != null && (before == null || isMuchLonger(before, now));
            if (before != null && (now == null || now.hops() > before.hops() || isMuchLonger(now, before))) {
                news.add(now == null ? Rip.withdrawal(call) : now);
            } else if (now != null && good && withGoodNews) {
                news.add(now);
            } else if (!good) {
                each.remove();
            }
        }
        int size = ripsPerFrame.getAsInt();
        for (int from = 0; from < news.size(); from += size) {
            List<Rip> frame = news.subList(from, Math.min(news.size(), from + size));
            if (!send.test(frame)) {
                break;
            }
            frame.forEach(this::remember);
        }
        if (!toReview.isEmpty() && !goodNews.isRunning()) {
            goodNews.start(GOOD_NEWS_DELAY);
        }
    }

    private void remember(Rip rip) {
        toReview.remove(rip.call());
        if (rip.isWithdrawal()) {
            told.remove(rip.call());
        } else {
            told.put(rip.call(), new Rip(rip.call(), rip.hops(), rip.time(), ""));
        }
    }

    /** By a fifth: smaller changes are not worth the airtime. */
    private static boolean isMuchLonger(Rip longer, Rip shorter) {
        return longer.time() * 5 >= shorter.time() * 6;
    }
}

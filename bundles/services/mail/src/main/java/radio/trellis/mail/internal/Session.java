package radio.trellis.mail.internal;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Offer;
import radio.trellis.api.mail.Route;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.mail.internal.route.RouteRule;

/** An exchange, and the deliveries that it holds. Everything here runs under the post office's lock. */
final class Session implements Exchange {
    private static final Logger LOG = LoggerFactory.getLogger(Session.class);
    private static final int MAX_TEXT = 200;
    private static final int FIRST_LOOK = 16;

    private final Sessions all;
    private final Object lock;
    private final long id;
    private final Party party;
    private final Set<Long> offered = new HashSet<>();
    private final Map<Long, Set<Integer>> held = new HashMap<>();
    private long lapsesAt;
    private long sent;
    private long received;
    private String progress;

    /**
     * Who is at the far end.
     *
     * @param route the name of its route, or empty text
     * @param queues the routes whose mail it is given
     * @param called whether the router called it
     */
    record Party(String name, String route, List<String> queues, List<String> mailboxes, boolean called) {}

    Session(Sessions all, long id, Party party) {
        this.all = all;
        this.lock = all.lock();
        this.id = id;
        this.party = party;
        this.progress = party.called() ? "calling" : "answering";
        renew(IDLE_LIMIT);
    }

    @Override
    public long id() {
        return id;
    }

    @Override
    public Optional<Route> route() {
        synchronized (lock) {
            return all.sorter().directory().route(party.route()).map(RouteRule::route);
        }
    }

    @Override
    public List<Offer> take(int limit, Predicate<Offer> wanted) {
        synchronized (lock) {
            List<Offer> offers = new ArrayList<>();
            onDisk(() -> {
                // Only as much of the queue is read as is needed, or sending a long one would take quadratic time.
                List<Long> head = List.of();
                for (int depth = FIRST_LOOK, next = 0; offers.size() < limit; next++) {
                    if (next == head.size()) {
                        head = all.store().deliveries().waitingFor(party.queues(), party.mailboxes(), depth);
                        depth *= 4;
                    }
                    if (next == head.size()) {
                        break;
                    }
                    if (!offered.contains(head.get(next))) {
                        hold(all.store().messages().find(head.get(next)).orElseThrow(), wanted)
                                .ifPresent(offers::add);
                    }
                }
            });
            return offers;
        }
    }

    @Override
    public void sent(long number) {
        synchronized (lock) {
            Set<Integer> positions = held.remove(number);
            if (positions == null) {
                return;
            }
            boolean recorded = onDisk(() ->
                    all.sorter().settle(number, (position, each) -> positions.contains(position), this::handedOver));
            if (!recorded) {
                all.withhold(number, positions);
            }
            sent++;
            all.scope().counter("messages sent").increment();
        }
    }

    @Override
    public void deferred(long number) {
        synchronized (lock) {
            renew(IDLE_LIMIT);
            held.remove(number);
        }
    }

    @Override
    public void rejected(long number, Predicate<MailAddress> recipients, String reason) {
        synchronized (lock) {
            Set<Integer> positions = held.getOrDefault(number, Set.of());
            String why = party.name() + " refused it: " + safe(reason);
            // What a caller will not collect can still be read here, so only queued mail fails.
            onDisk(() -> all.sorter()
                    .settle(
                            number,
                            (position, each) -> positions.contains(position)
                                    && isForQueue(each)
                                    && recipients.test(each.recipient()),
                            Sorter.becoming(Delivery.Status.FAILED, why)));
        }
    }

    @Override
    public Optional<Entry> receive(Letter letter, List<MailAddress> recipients) throws MailRefusedException {
        synchronized (lock) {
            renew(IDLE_LIMIT);
            Optional<Entry> entry = all.intake().accept(letter, recipients, Optional.of(party.route()));
            received += entry.isPresent() ? 1 : 0;
            return entry;
        }
    }

    @Override
    public void progress(String text) {
        synchronized (lock) {
            renew(IDLE_LIMIT);
            progress = safe(text);
            lock.notifyAll();
        }
    }

    @Override
    public void finish() {
        end(true, "done");
    }

    @Override
    public void fail(String reason) {
        end(false, "failed: " + safe(reason));
    }

    Party party() {
        return party;
    }

    String progress() {
        return progress;
    }

    long lapsesAt() {
        return lapsesAt;
    }

    void renew(Duration time) {
        lapsesAt = all.scope().now() + time.toNanos();
    }

    Set<Integer> held(long number) {
        return held.getOrDefault(number, Set.of());
    }

    State save() {
        return State.part()
                .put("id", id)
                .put("name", party.name())
                .put("route", party.route())
                .put("queues", party.queues(), name -> State.part().put("name", name))
                .put("mailboxes", party.mailboxes(), name -> State.part().put("name", name))
                .put("called", party.called())
                .put("sent", sent)
                .put("received", received)
                .put("progress", progress)
                .put(
                        "offered",
                        offered,
                        number -> State.part()
                                .put("number", number)
                                .put(
                                        "held",
                                        held(number),
                                        position -> State.part().put("position", position)));
    }

    static Session restore(Sessions all, State saved) {
        Function<String, List<String>> names = key ->
                saved.getList(key).stream().map(part -> part.getString("name")).toList();
        Session session = new Session(
                all,
                saved.getLong("id"),
                new Party(
                        saved.getString("name"),
                        saved.getString("route"),
                        names.apply("queues"),
                        names.apply("mailboxes"),
                        saved.getBoolean("called")));
        session.sent = saved.getLong("sent");
        session.received = saved.getLong("received");
        session.progress = saved.getString("progress");
        for (State offer : saved.getList("offered")) {
            session.offered.add(offer.getLong("number"));
            for (State part : offer.getList("held")) {
                session.held
                        .computeIfAbsent(offer.getLong("number"), number -> new HashSet<>())
                        .add(part.getInt("position"));
            }
        }
        return session;
    }

    private Optional<Offer> hold(Entry entry, Predicate<Offer> wanted) {
        Set<Integer> positions = new TreeSet<>();
        for (int position = 0; position < entry.deliveries().size(); position++) {
            Delivery delivery = entry.deliveries().get(position);
            boolean ours = isForQueue(delivery) || (entry.type() != Letter.Type.BULLETIN && isForMailbox(delivery));
            if (ours && !all.isHeld(entry.number(), position)) {
                positions.add(position);
            }
        }
        Offer offer = new Offer(
                entry,
                positions.stream()
                        .map(position -> entry.deliveries().get(position).recipient())
                        .distinct()
                        .toList());
        if (positions.isEmpty() || !wanted.test(offer)) {
            return Optional.empty();
        }
        offered.add(entry.number());
        held.put(entry.number(), positions);
        return Optional.of(offer);
    }

    private boolean isForQueue(Delivery delivery) {
        return delivery.status() == Delivery.Status.QUEUED && party.queues().contains(delivery.route());
    }

    private boolean isForMailbox(Delivery delivery) {
        return delivery.status().isPending()
                && party.mailboxes().contains(delivery.recipient().mailbox());
    }

    private Delivery handedOver(Delivery delivery) {
        return isForMailbox(delivery) && !isForQueue(delivery)
                ? new Delivery(delivery.recipient(), Delivery.Status.READ, "", "collected by " + party.name())
                : new Delivery(delivery.recipient(), Delivery.Status.SENT, party.route(), "");
    }

    /** Does nothing once the exchange has ended. A failing disk is the sysop's trouble, not the transport's. */
    private boolean onDisk(Runnable work) {
        if (!all.isOpen(this)) {
            return false;
        }
        renew(IDLE_LIMIT);
        try {
            work.run();
            return true;
        } catch (UncheckedIOException e) {
            all.scope().reportTrouble("the mail store has failed: " + e.getMessage());
            return false;
        }
    }

    private void end(boolean success, String result) {
        synchronized (lock) {
            if (all.isOpen(this)) {
                String outcome = result + " (sent " + sent + ", received " + received + ")";
                if (!success || sent + received > 0) {
                    LOG.info("Mail with {}: {}", party.name(), outcome);
                }
                held.clear();
                all.ended(this, success, outcome);
            }
        }
    }

    private static String safe(String text) {
        return AirText.display(Notices.shorten(text, MAX_TEXT));
    }
}

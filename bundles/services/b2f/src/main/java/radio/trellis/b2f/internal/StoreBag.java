package radio.trellis.b2f.internal;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Offer;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.b2f.internal.format.B2Reader;
import radio.trellis.b2f.internal.format.FbbText;
import radio.trellis.b2f.internal.turns.Mailbag;
import radio.trellis.b2f.internal.turns.Outgoing;
import radio.trellis.b2f.internal.wire.Answer;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.Proposal;

/** A session's mail, in the node's store. */
final class StoreBag implements Mailbag {
    private static final int ROOM_FOR_HEADERS = 4096;

    /** A message whose copies have not all been answered. */
    private record Unsettled(int copies, boolean putOff) {}

    /** A copy that is yet to be packed. Packed at once, 200 of them would not fit in memory. */
    private record Copy(long number, List<MailAddress> recipients) {}

    private final Session session;
    private final Desk desk;
    private final Mail mail;
    private final Exchange exchange;
    private final Partner partner;
    private final Packer packer;
    private final Queue<Copy> ready = new ArrayDeque<>();
    private final Map<Long, Unsettled> unsettled = new HashMap<>();

    StoreBag(Session session, Partner partner) {
        this.session = session;
        this.desk = session.desk();
        this.mail = desk.mail();
        this.exchange = session.exchange();
        this.partner = partner;
        this.packer = new Packer(mail, partner);
    }

    @Override
    public Optional<Outgoing> next() {
        while (!ready.isEmpty() || takeMore()) {
            Copy copy = ready.remove();
            Optional<Outgoing> packed = mail.find(copy.number())
                    .filter(entry -> hasRoom(entry.size()))
                    .flatMap(entry -> packer.pack(entry, copy.recipients()));
            if (packed.isPresent()) {
                return packed;
            }
            answered(copy.number(), true);
        }
        return Optional.empty();
    }

    @Override
    public boolean hasRoom(long bytes) {
        return desk.hasRoom(session, bytes);
    }

    @Override
    public void settle(Outgoing message, Answer.Kind outcome) {

        if (outcome == Answer.Kind.REJECTED) {
            List<String> names = List.of(message.recipients().split(" ", -1));
            exchange.rejected(
                    message.number(), each -> names.contains(each.toString()), "it was rejected when proposed");
        } else if (outcome == Answer.Kind.SEND) {
            desk.scope().counter("messages sent").increment();
        }
        // A rejected message that was only waiting in a mailbox must stay there.
        answered(message.number(), outcome == Answer.Kind.LATER || outcome == Answer.Kind.REJECTED);
    }

    private void answered(long number, boolean notTaken) {
        Unsettled before = Objects.requireNonNull(unsettled.remove(number));
        boolean putOff = before.putOff() || notTaken;
        if (before.copies() > 1) {
            unsettled.put(number, new Unsettled(before.copies() - 1, putOff));
        } else if (putOff) {
            exchange.deferred(number);
        } else {
            exchange.sent(number);
        }
    }

    @Override
    public boolean has(Proposal proposal) {
        return mail.knows(proposal.id().toUpperCase(Locale.ROOT));
    }

    @Override
    public Optional<String> objection(Proposal proposal) {
        Optional<String> objection = proposal.size() > limit()
                ? Optional.of("it has " + proposal.size() + " bytes; the limit is " + mail.maxSize())
                : desk.refusal(key(proposal));
        objection.ifPresent(reason -> {
            desk.scope().counter("messages refused").increment();
            desk.scope().badInput(proposal.id() + " from " + partner.call() + " is not accepted: " + reason);
        });
        return objection;
    }

    /** Headers and two-byte line ends do not count towards the store's limit. */
    @Override
    public int limit() {
        return mail.maxSize() + mail.maxSize() / 16 + ROOM_FOR_HEADERS;
    }

    @Override
    public Bytes partial(Proposal proposal) {
        return mail.partial(key(proposal));
    }

    @Override
    public void keepPartial(Proposal proposal, Bytes start) {
        mail.keepPartial(key(proposal), start);
    }

    @Override
    public void store(Proposal proposal, String title, Bytes plain) throws MalformedException, MailRefusedException {
        Instant now = desk.scope().wallClock();
        try {
            Letter letter = partner.mode() == Mode.B2
                    ? B2Reader.read(plain, proposal.id(), now, this::address, partner.isBbs())
                    : FbbText.read(proposal, title, plain, now);
            exchange.receive(letter, partner.isWinlink() ? ourShare(letter) : letter.recipients());
            desk.scope().counter("messages received").increment();
        } catch (MalformedException | MailRefusedException e) {
            desk.scope().counter("messages refused").increment();
            if (!(e instanceof MailRefusedException refusal && refusal.isTemporary())) {
                desk.refused(key(proposal), String.valueOf(e.getMessage()));
            }
            throw e;
        }
    }

    State save() {
        return State.part()
                .put(
                        "ready",
                        ready,
                        copy -> State.part()
                                .put("number", copy.number())
                                .put(
                                        "recipients",
                                        copy.recipients(),
                                        each -> State.part().put("address", each.toString())))
                .put(
                        "unsettled",
                        unsettled.entrySet(),
                        each -> State.part()
                                .put("number", each.getKey())
                                .put("copies", each.getValue().copies())
                                .put("putOff", each.getValue().putOff()));
    }

    void restore(State saved) {
        for (State part : saved.getList("ready")) {
            ready.add(new Copy(
                    part.getLong("number"),
                    part.getList("recipients").stream()
                            .map(each -> MailAddress.parse(each.getString("address")))
                            .toList()));
        }
        for (State part : saved.getList("unsettled")) {
            unsettled.put(part.getLong("number"), new Unsettled(part.getInt("copies"), part.getBoolean("putOff")));
        }
    }

    private boolean takeMore() {
        while (ready.isEmpty()) {
            List<Offer> offers = exchange.take(1);
            if (offers.isEmpty()) {
                return false;
            }
            prepare(offers.get(0));
        }
        return true;
    }

    private void prepare(Offer offer) {
        for (MailAddress recipient : offer.recipients()) {
            packer.obstacle(offer.entry(), recipient)
                    .ifPresent(reason -> exchange.rejected(offer.number(), recipient::equals, reason));
        }
        packer.copies(offer).forEach(recipients -> ready.add(new Copy(offer.number(), recipients)));
        if (ready.isEmpty()) {
            exchange.deferred(offer.number());
        } else {
            unsettled.put(offer.number(), new Unsettled(ready.size(), false));
        }
    }

    /** Winlink serves the other recipients itself. If none of ours is named, ours was a blind copy. */
    private List<MailAddress> ourShare(Letter letter) {
        List<MailAddress> ours = partner.collected().stream()
                .map(name -> MailAddress.radio(name, ""))
                .toList();
        List<MailAddress> named = ours.stream()
                .filter(address -> letter.recipients().stream()
                        .anyMatch(each -> each.mailbox().equals(address.mailbox())))
                .toList();
        return named.isEmpty() ? ours.subList(0, 1) : named;
    }

    /** A client can mend a bad address, so it is told. What Winlink delivers is taken as it is. */
    private Optional<MailAddress> address(String text) throws MalformedException {
        try {
            MailAddress address = B2Reader.address(text);
            return Optional.of(partner.isWinlink() ? address : mail.resolve(address));
        } catch (IllegalArgumentException e) {
            if (partner.isWinlink()) {
                return Optional.empty();
            }
            throw new MalformedException("'" + AirText.display(text) + "' in the message is not an address");
        }
    }

    private String key(Proposal proposal) {
        return partner.call() + " " + proposal;
    }
}

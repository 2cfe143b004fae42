package radio.trellis.drats.internal.message;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Registration;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Offer;
import radio.trellis.api.mail.Route;
import radio.trellis.api.mail.Transport;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.State;
import radio.trellis.api.user.Throttle;
import radio.trellis.drats.internal.link.Stations;
import radio.trellis.drats.internal.transfer.FormStore;
import radio.trellis.drats.internal.transfer.Progress;
import radio.trellis.drats.internal.transfer.TooLargeException;
import radio.trellis.drats.internal.transfer.Transfers;
import radio.trellis.drats.internal.wire.Ddt2Frame;

/** Joins the station to the mail store: forms go in, and what waits for a station goes out when it is heard. */
public final class Gateway implements FormStore, Transport {
    public static final String PROTOCOL = "drats";

    /** A station that is chatting is not looked up, or tried again after a failure, more often than this. */
    private static final Duration RECHECK = Duration.ofMinutes(1);

    private static final int LISTED = 20;
    private static final String NO_STORE = "forms need a [mail] section";

    private final Scope scope;
    private final Stations stations;
    private final Translator translator;
    private final Optional<Mail> mail;
    private final Supplier<Transfers> transfers;
    private final Throttle checks = new Throttle(1, RECHECK);
    private final Map<String, Round> rounds = new HashMap<>();
    private final List<Registration> registrations = new ArrayList<>();

    /** An exchange with one station: the message in hand, and those of its recipients whose copy has yet to go. */
    private record Round(long exchange, long number, List<MailAddress> recipients) {}

    public Gateway(Scope scope, Stations stations, String name, Optional<Mail> mail, Supplier<Transfers> transfers) {
        this.scope = scope;
        this.stations = stations;
        this.translator = new Translator(name);
        this.mail = mail;
        this.transfers = transfers;
    }

    public void start(Optional<State> saved) {
        for (State part : saved.map(state -> state.getList("rounds")).orElse(List.of())) {
            List<MailAddress> left = part.getList("recipients").stream()
                    .map(each -> MailAddress.parse(each.getString("address")))
                    .toList();
            rounds.put(part.getString("station"), new Round(part.getLong("exchange"), part.getLong("number"), left));
        }
        rounds.values().forEach(round -> exchange(round).ifPresent(exchange -> exchange.progress("carrying on")));
        transfers.get().watch(this::progressed);
        mail.ifPresent(store -> {
            registrations.add(store.watch(entry -> scope.execute(() -> stored(entry))));
            registrations.add(store.carry(PROTOCOL, this));
        });
    }

    public State save() {
        return State.part()
                .put(
                        "rounds",
                        rounds.entrySet(),
                        round -> State.part()
                                .put("station", round.getKey())
                                .put("exchange", round.getValue().exchange())
                                .put("number", round.getValue().number())
                                .put(
                                        "recipients",
                                        round.getValue().recipients(),
                                        each -> State.part().put("address", each.toString())));
    }

    public void stop() {
        registrations.forEach(Registration::close);
    }

    @Override
    public boolean isOpen() {
        return mail.isPresent();
    }

    @Override
    public String store(String station, Bytes xml) throws MalformedException {
        Mail store = mail.orElseThrow(() -> new MalformedException("this station has no mail store"));
        Translator.Posting posting = translator.toLetter(Form.parse(xml), station, scope.wallClock(), store.maxSize());
        Exchange exchange = store.exchange(PROTOCOL, Translator.addressOf(station), List.of());
        try {
            return describe(exchange.receive(posting.letter(), posting.envelope()));
        } catch (MailRefusedException e) {
            throw new MalformedException(e.reason());
        } finally {
            exchange.finish();
        }
    }

    /** Sends a form of the sysop's: through the store, or with none straight to a station. */
    public String post(Form form, String destination) {
        String station = translator.station();
        String id = station + "." + Long.toHexString(scope.random().nextLong());
        translator.address(form, destination, id);
        if (mail.isEmpty()) {
            if (destination.matches(".*[@:,].*")) {
                throw new IllegalArgumentException("for any address but a station's, " + NO_STORE);
            }
            String first = Ddt2Frame.parseName(destination.split(";", 2)[0]);
            return "transfer "
                    + transfers
                            .get()
                            .send(first, true, "form.xml", form.addHop(station).toXml(), "")
                            .id();
        }
        try {
            Translator.Posting posting = translator.toLetter(
                    form, station, scope.wallClock(), mail.get().maxSize());
            return describe(mail.get().post(posting.letter(), posting.envelope()));
        } catch (MalformedException | MailRefusedException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }

    @Override
    public void call(Route route, Exchange exchange) {
        scope.execute(() -> {
            Optional<String> peer =
                    route.peer().map(Callsign::toString).filter(name -> name.length() <= Ddt2Frame.NAME_LENGTH);
            if (peer.isEmpty()) {
                exchange.fail("a drats route needs a peer of up to eight characters");
            } else if (rounds.containsKey(peer.get())) {
                exchange.fail("the station is busy with other mail");
            } else {
                next(peer.get(), exchange);
            }
        });
    }

    @Override
    public boolean needsAddress() {
        return false;
    }

    public void heard(String station) {
        if (mail.isPresent() && checks.admit(station, scope.now())) {
            deliver(station);
        }
    }

    /** Sends a station what waits for it, and returns whether anything is on its way. */
    public boolean deliver(String station) {
        if (!rounds.containsKey(station)) {
            MailAddress address = Translator.addressOf(station);
            mail.ifPresent(store -> next(station, store.exchange(PROTOCOL, address, List.of(address))));
        }
        return rounds.containsKey(station);
    }

    /** What a station may fetch: its own mail and the bulletins, the latest of each. */
    public List<Entry> fetchable(String station) {
        return mail.stream()
                .flatMap(store -> Stream.of(Folder.inbox(Translator.addressOf(station)), Folder.BULLETINS)
                        .flatMap(folder -> store.list(folder, LISTED).stream()))
                .toList();
    }

    /** Sends one of those. Returns false if it is not among them. */
    public boolean fetch(String station, String number) {
        Optional<Letter> letter = fetchable(station).stream()
                .filter(entry -> Long.toString(entry.number()).equals(number))
                .findFirst()
                .flatMap(entry -> mail.flatMap(store -> store.read(entry.number())));
        letter.ifPresent(found -> send(station, found, Translator.addressOf(station), ""));
        return letter.isPresent();
    }

    private static String describe(Optional<Entry> entry) {
        return entry.map(stored -> "message " + stored.number()).orElse("a duplicate");
    }

    private void stored(Entry entry) {
        Set<String> mailboxes = entry.deliveries().stream()
                .filter(delivery -> delivery.status().isPending())
                .map(delivery -> delivery.recipient().mailbox())
                .collect(Collectors.toSet());
        stations.all().stream()
                .map(Stations.Station::name)
                .filter(name -> stations.fresh(name).isPresent()
                        && mailboxes.contains(Translator.addressOf(name).mailbox()))
                .forEach(this::deliver);
    }

    private void next(String station, Exchange exchange) {
        rounds.remove(station);
        List<Offer> offers =
                exchange.take(1, offer -> offer.recipients().stream().anyMatch(each -> !isForSibling(each, station)));
        if (offers.isEmpty()) {
            exchange.finish();
        } else {
            sendCopy(
                    station,
                    exchange,
                    new Round(
                            exchange.id(), offers.get(0).number(), offers.get(0).recipients()));
        }
    }

    /** One mailbox serves all of a callsign's SSIDs, but in D-RATS each is a station of its own. */
    private boolean isForSibling(MailAddress recipient, String station) {
        MailAddress address = Translator.addressOf(station);
        boolean exact = !recipient.name().equals(recipient.mailbox())
                || recipient.name().equals(translator.station());
        return exact
                && recipient.mailbox().equals(address.mailbox())
                && !recipient.name().equals(address.name());
    }

    private void sendCopy(String station, Exchange exchange, Round round) {
        rounds.put(station, round);
        try {
            Letter letter = mail.flatMap(store -> store.read(round.number()))
                    .orElseThrow(() -> new IllegalArgumentException("the message is gone"));
            send(station, letter, round.recipients().get(0), PROTOCOL);
        } catch (TooLargeException e) {
            exchange.rejected(round.number(), "it is too large for D-RATS");
            next(station, exchange);
        } catch (IllegalArgumentException | UncheckedIOException e) {
            rounds.remove(station);
            exchange.fail(String.valueOf(e.getMessage()));
        }
    }

    private void send(String station, Letter letter, MailAddress recipient, String ticket) {
        transfers
                .get()
                .send(
                        station,
                        true,
                        letter.id() + ".xml",
                        translator.toForm(letter, recipient, station).toXml(),
                        ticket);
    }

    private Optional<Exchange> exchange(Round round) {
        return mail.flatMap(store -> store.resume(round.exchange()));
    }

    private void progressed(Progress progress) {
        String station = progress.station();
        Round round = rounds.get(station);
        if (round == null || !progress.ticket().equals(PROTOCOL)) {
            return;
        }
        if (progress.isOver()) {
            rounds.remove(station);
        }
        exchange(round).ifPresent(exchange -> {
            if (!progress.isOver()) {
                exchange.progress(progress.toString());
            } else if (progress.stage() == Progress.Stage.FAILED) {
                exchange.fail(progress.detail());
            } else if (round.recipients().size() > 1) {
                List<MailAddress> left =
                        round.recipients().subList(1, round.recipients().size());
                sendCopy(station, exchange, new Round(round.exchange(), round.number(), left));
            } else {
                exchange.sent(round.number());
                next(station, exchange);
            }
        });
    }
}

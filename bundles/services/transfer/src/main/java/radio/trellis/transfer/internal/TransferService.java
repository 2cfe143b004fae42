package radio.trellis.transfer.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.api.text.Table;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.transfer.internal.client.Peer;
import radio.trellis.transfer.internal.rtp.Envelope;
import radio.trellis.transfer.internal.rtp.Rtp;
import radio.trellis.transfer.internal.serve.Holdings;

/** Serves the file area and the mail store, works through the queue, and carries the mail routes of protocol rtp. */
public final class TransferService implements Service {
    private static final int STATE_VERSION = 1;
    private static final int CHAT_KEPT = 200;

    private final Scope scope;
    private final Station station;
    private final JobQueue queue;
    private final Deque<String> chat = new ArrayDeque<>();
    private final Set<Long> mailCalls = new HashSet<>();

    private final Optional<Registration> carrying;

    public TransferService(Scope scope, Settings settings, Optional<Mail> mail) {
        this.scope = scope;
        Path data = settings.home().data().resolve("transfer");
        Holdings holdings = new Holdings(
                settings.home().root().resolve("files"), data.resolve("arriving"), mail, settings.access());
        station = new Station(scope, settings.call(), holdings, data.resolve("fetching"), this::note);
        scope.inherited(STATE_VERSION).ifPresent(saved -> restore(saved, mail));
        try {
            queue = new JobQueue(scope, station, data.resolve("queue"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        station.stack().listen(settings.call());
        settings.listen()
                .ifPresent(endpoint -> station.stack().listen(Address.tcp(endpoint), settings.allow()::admits));
        carrying = mail.map(store -> store.carry(
                Envelope.PROTOCOL,
                (route, exchange) -> scope.execute(
                        () -> forward(store, exchange, route.address().orElseThrow()))));
    }

    public int send(Address address, Path file, String name) {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new IllegalArgumentException(file + " is not a file that the node can read");
        }
        return queue.add(new JobQueue.Order(true, known(address), name, file, ""));
    }

    public int fetch(Address address, String name, Path file) {
        if (Files.isDirectory(file)) {
            throw new IllegalArgumentException(file + " is a folder; name a file");
        }
        return queue.add(new JobQueue.Order(false, known(address), name, file, ""));
    }

    public String cancel(int number) {
        queue.cancel(number);
        return "Cancelled transfer " + number;
    }

    public Table queue() {
        return queue.table();
    }

    public List<String> chat() {
        return List.copyOf(chat);
    }

    /** Sends a line to a station that is connected, named by its callsign, or to an address. */
    public String say(String to, String line) {
        Ber text = Station.talk(line);
        Optional<Callsign> call = Callsign.tryParse(to);
        if (call.isPresent()) {
            station.stack().associations().stream()
                    .filter(each -> each.isOpen() && each.station().equals(call))
                    .reduce((older, newer) -> newer)
                    .orElseThrow(() -> new IllegalArgumentException(to + " is not connected; give its address"))
                    .invoke(Rtp.TALK, text, result -> {}, error -> note("*** " + error.reason()));
        } else {
            peer(Address.parse(to)).request(Rtp.TALK, text, result -> {}, why -> note("*** " + why));
        }
        note("to " + AirText.display(to + ": " + line));
        return "Queued";
    }

    public Peer peer(Address address) {
        return station.peer(known(address));
    }

    public Table links() {
        Table table = new Table("Station", "Direction", "State", "Waiting");
        station.stack()
                .associations()
                .forEach(each -> table.add(
                        each.address(),
                        each.isInitiator() ? "out" : "in",
                        each.isRecovering() ? "recovering" : each.isOpen() ? "open" : "opening or closing",
                        each.pending()));
        return table;
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION)
                .put("stack", station.stack().save())
                .put("chat", chat, line -> State.part().put("line", line))
                .put("mail", mailCalls, id -> State.part().put("exchange", id.longValue()));
    }

    @Override
    public void stop() {
        carrying.ifPresent(Registration::close);
    }

    private void restore(State saved, Optional<Mail> mail) {
        station.stack().restore(saved.getPart("stack"));
        saved.getList("chat").forEach(each -> chat.add(each.getString("line")));
        // An exchange never offers a message twice, so it is ended and the route is called afresh.
        mail.ifPresent(store -> saved.getList("mail")
                .forEach(each -> store.resume(each.getLong("exchange"))
                        .ifPresent(exchange -> exchange.fail("the transfer plugin was restarted"))));
    }

    private void forward(Mail mail, Exchange exchange, Address address) {
        mailCalls.add(exchange.id());
        new MailCall(mail, exchange, station.peer(address), () -> mailCalls.remove(exchange.id())).next();
    }

    private Address known(Address address) {
        Set<String> schemes = scope.switchboard().schemes();
        if (!schemes.contains(address.scheme())
                && !Set.of(Address.CALL, Address.TCP).contains(address.scheme())) {
            throw new IllegalArgumentException(
                    "no network '" + address.scheme() + "' is running; there are " + new TreeSet<>(schemes));
        }
        return address;
    }

    private void note(String line) {
        chat.add(line);
        if (chat.size() > CHAT_KEPT) {
            chat.remove();
        }
    }
}

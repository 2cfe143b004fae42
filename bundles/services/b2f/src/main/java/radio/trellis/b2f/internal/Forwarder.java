package radio.trellis.b2f.internal;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Forwarding;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.Route;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;
import radio.trellis.api.user.Users;

/** Answers and makes the node's B2F and FBB forwarding calls. */
public final class Forwarder implements Service {
    static final String B2F = "b2f";
    static final String FBB = "fbb";

    /** Where the node prompt reaches the Winlink gateway. */
    static final Address GATEWAY = Address.local("mail.gateway");

    private static final int STATE_VERSION = 1;
    private static final ConnectionHandler LATER = message -> {};

    private record Request(Route route, Exchange exchange) {}

    private final Scope scope;
    private final Settings settings;
    private final Desk desk;
    private final Set<PassThrough> passing = new LinkedHashSet<>();
    private final Queue<Request> requests = new ConcurrentLinkedQueue<>();
    private final List<Registration> carrying;

    public Forwarder(Scope scope, Settings settings, Mail mail, Users users) {
        this.scope = scope;
        this.settings = settings;
        this.desk = new Desk(scope, settings, mail, users);
        listen(Forwarding.GREETED, this::takeOver);
        listen(GATEWAY, this::answerAsGateway);
        settings.call().ifPresent(call -> listen(Address.call(call), this::answerAsGateway));
        settings.listen().ifPresent(endpoint -> listen(Address.tcp(endpoint), this::answerByTelnet));
        scope.inherited(STATE_VERSION).ifPresent(this::restore);
        carrying = List.of(mail.carry(B2F, this::request), mail.carry(FBB, this::request));
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION)
                .put(
                        "sessions",
                        desk.sessions().stream().filter(Session::canBeSaved).toList(),
                        Session::save)
                .put("passing", passing, PassThrough::save)
                .put("guesses", desk.guesses().save());
    }

    @Override
    public void stop() {
        carrying.forEach(Registration::close);
        requests.forEach(request -> request.exchange().fail("the forwarding plugin stopped"));
    }

    Table table() {
        Table table = new Table("Peer", "Address", "Doing");
        desk.sessions().forEach(session -> session.addTo(table));
        passing.forEach(each -> each.addTo(table));
        return table;
    }

    void forget(PassThrough ended) {
        passing.remove(ended);
    }

    void answerInstead(Connection connection, Callsign caller) {
        Session session = new Session(desk, connection, caller.toString());
        session.run(() -> {
            session.wire().line("; Winlink cannot be reached. This post office will hold your mail.");
            Answering.greet(session, caller, "");
        });
    }

    private void restore(State saved) {
        saved.getList("sessions").forEach(part -> Session.restore(desk, part));
        saved.getList("passing")
                .forEach(part -> PassThrough.restore(this, desk, part).ifPresent(passing::add));
        desk.guesses().restore(saved.getPart("guesses"));
    }

    private void listen(Address address, Consumer<Connection> answer) {
        scope.switchboard().listen(address, connection -> new ConnectionHandler() {
            @Override
            public void opened() {
                if (desk.sessions().size() + passing.size() >= settings.maxSessions()) {
                    turnAway(connection, "The mailbox is busy; call again later");
                } else {
                    scope.counter("calls answered").increment();
                    answer.accept(connection);
                }
            }

            /** It was open before, so its session has been lost. */
            @Override
            public void received(Message message) {
                turnAway(connection, "The mailbox has restarted; call again");
            }
        });
    }

    private void turnAway(Connection connection, String reason) {
        scope.counter("turned away").increment();
        connection.send("*** " + reason + "\r");
        connection.close(CloseReason.refused(reason));
    }

    private void answerByTelnet(Connection connection) {
        if (!settings.allow().isEmpty() && !settings.allow().admits(connection.peer())) {
            scope.badInput(connection.peer() + " is not in the allow list");
            turnAway(connection, "Your address is not allowed here");
            return;
        }
        Session session = new Session(desk, connection, connection.peer().target());
        session.run(() -> Login.begin(session));
    }

    private void answerAsGateway(Connection connection) {
        callerOf(connection).ifPresent(caller -> {
            if (settings.cms().isPresent()) {
                Connection server = scope.switchboard().dial(settings.cms().get(), LATER);
                passing.add(new PassThrough(this, desk, connection, server, caller));
            } else {
                Session session = new Session(desk, connection, caller.toString());
                session.run(() -> Answering.greet(session, caller, ""));
            }
        });
    }

    private void takeOver(Connection connection) {
        callerOf(connection).ifPresent(caller -> {
            Session session = new Session(desk, connection, caller.toString());
            session.run(() -> session.enter(new Answering(session, caller, "")));
        });
    }

    private Optional<Callsign> callerOf(Connection connection) {
        Optional<Callsign> caller = connection.peer().callsign();
        if (caller.isEmpty()) {
            turnAway(connection, "Mail needs a callsign");
        }
        return caller;
    }

    private void request(Route route, Exchange exchange) {
        requests.add(new Request(route, exchange));
        scope.execute(() -> call(requests.remove()));
    }

    private void call(Request request) {
        Route route = request.route();
        Address address = route.address().orElseThrow();
        if (!address.scheme().equals(Address.TCP)
                && address.option(Address.FROM).isEmpty()) {
            // On the air the callsign is the login, and Winlink knows an account by it.
            address = address.with(
                    Address.FROM,
                    route.login().flatMap(Callsign::tryParse).orElse(desk.mail().call()));
        }
        scope.counter("calls made").increment();
        Session session = new Session(desk, scope.switchboard().dial(address, LATER), route.name());
        session.use(request.exchange());
        session.run(() -> session.enter(new Calling(session)));
    }
}

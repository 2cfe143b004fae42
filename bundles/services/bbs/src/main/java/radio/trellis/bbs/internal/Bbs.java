package radio.trellis.bbs.internal;

import java.util.LinkedHashSet;
import java.util.Optional;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AddressInUseException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.text.Table;

/** The BBS, on the mail callsign and for the node prompt. */
public final class Bbs implements Service {
    static final Address FROM_PROMPT = Address.local("mail.bbs");
    private static final int STATE_VERSION = 1;

    private final Board board;
    private Address address = FROM_PROMPT;

    public Bbs(Scope scope, Settings settings, Mail mail) {
        LastListed lastListed = new LastListed(scope, settings.folder().resolve("last-listed"));
        board = new Board(scope, settings, mail, new FileArea(settings), lastListed, new LinkedHashSet<>());
        scope.switchboard().listen(FROM_PROMPT, this::accept);
        try {
            scope.switchboard().listen(Address.call(mail.call()), this::accept);
            address = Address.call(mail.call());
        } catch (AddressInUseException e) {
            scope.reportTrouble(mail.call() + " is in use, so the BBS can be reached only from the node prompt");
        }
        scope.inherited(STATE_VERSION)
                .ifPresent(saved -> saved.getList("visits").forEach(part -> Visit.restore(board, part)));
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION).put("visits", board.visits(), Visit::save);
    }

    @Override
    public void stop() {
        board.lastListed().write();
    }

    /** Where the node prompt calls: the callsign if it can, since that is what the user is then told. */
    Address address() {
        return address;
    }

    Table users() {
        Table table = new Table("User", "Address", "Doing");
        board.visits().forEach(visit -> visit.addTo(table));
        return table;
    }

    FileArea files() {
        return board.files();
    }

    private ConnectionHandler accept(Connection connection) {
        return new ConnectionHandler() {
            @Override
            public void opened() {
                admit(connection);
            }

            /** It was open before, so its visit has been lost. */
            @Override
            public void received(Message message) {
                turnAway(connection, "The BBS has restarted; call again");
            }
        };
    }

    private void admit(Connection connection) {
        Optional<Callsign> caller =
                connection.peer().callsign().filter(call -> !call.base().startsWith("#"));
        if (caller.isEmpty()) {
            turnAway(connection, "The BBS needs a callsign");
        } else if (board.visits().size() >= board.settings().maxUsers()) {
            turnAway(connection, "The BBS is full; call again later");
        } else {
            board.scope().counter("calls").increment();
            new Visit(board, connection, caller.get()).greet();
        }
    }

    private void turnAway(Connection connection, String reason) {
        board.scope().counter("turned away").increment();
        connection.send("*** " + reason + "\r");
        connection.close(CloseReason.refused(reason));
    }
}

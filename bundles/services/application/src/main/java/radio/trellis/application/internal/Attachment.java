package radio.trellis.application.internal;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Splice;
import radio.trellis.api.service.Scope;
import radio.trellis.api.service.Service;
import radio.trellis.api.service.State;
import radio.trellis.api.terminal.Bridge;
import radio.trellis.api.terminal.Dialect;
import radio.trellis.api.terminal.Translator;

/** Gives each caller a connection of its own to a TCP service, or a program of its own. */
public final class Attachment implements Service {
    private static final int STATE_VERSION = 1;
    private static final Logger LOG = LoggerFactory.getLogger(Attachment.class);

    private final Scope scope;
    private final Settings settings;
    private final Set<Visit> visits = new LinkedHashSet<>();

    public Attachment(Scope scope, Settings settings) {
        this.scope = scope;
        this.settings = settings;
        scope.switchboard().listen(settings.local(), this::accept);
        settings.call().ifPresent(call -> scope.switchboard().listen(Address.call(call), this::accept));
        scope.inherited(STATE_VERSION)
                .ifPresent(saved -> saved.getList("visits").forEach(this::restore));
    }

    @Override
    public State save() {
        return State.version(STATE_VERSION).put("visits", visits, Visit::save);
    }

    int callers() {
        return visits.size();
    }

    private ConnectionHandler accept(Connection caller) {
        return new ConnectionHandler() {
            @Override
            public void opened() {
                begin(caller);
            }

            @Override
            public void received(Message message) {}
        };
    }

    private void begin(Connection caller) {
        if (visits.size() >= settings.maxCallers()) {
            scope.counter("turned away").increment();
            caller.send("Sorry, " + settings.name() + " is busy\r");
            caller.close(CloseReason.refused(settings.name() + " is at its limit of callers"));
            return;
        }
        scope.counter("calls").increment();
        String call = caller.peer().callsign().map(Callsign::toString).orElse("");
        ConnectionHandler later = unused -> {};
        Connection service = settings.address()
                .map(address -> scope.switchboard().dial(address, later))
                .orElseGet(() -> scope.switchboard()
                        .spawn(
                                settings.command(),
                                Map.of(
                                        "TRELLIS_CALL", call,
                                        "TRELLIS_PEER", caller.peer().toString(),
                                        "TRELLIS_APPLICATION", settings.name()),
                                later));
        if (settings.sendCall()) {
            service.send(call + (settings.dialect() == Dialect.LF ? "\n" : "\r\n"));
        }
        new Visit(caller, service, new Translator(settings.dialect())).awaitService();
    }

    private void restore(State saved) {
        Optional<Connection> caller = scope.switchboard().reclaim(saved.getLong("caller"));
        Optional<Connection> service = scope.switchboard().reclaim(saved.getLong("service"));
        if (caller.isEmpty() || service.isEmpty()) {
            scope.execute(() -> caller.or(() -> service).ifPresent(Connection::close));
            return;
        }
        Visit visit = new Visit(caller.get(), service.get(), Translator.restore(saved.getPart("translator")));
        if (saved.getBoolean("joined")) {
            visit.join();
        } else {
            visit.awaitService();
        }
    }

    /** One caller. Until the service is up, this handles the service's connection and the caller is held off. */
    private final class Visit implements ConnectionHandler {
        private final Connection caller;
        private final Connection service;
        private final Translator translator;
        private boolean joined;

        Visit(Connection caller, Connection service, Translator translator) {
            this.caller = caller;
            this.service = service;
            this.translator = translator;
        }

        void awaitService() {
            enrol();
            caller.pause();
            caller.handleWith(new Splice(caller, service, this::end));
            service.handleWith(this);
        }

        void join() {
            enrol();
            joined = true;
            new Bridge(caller, service, translator).join(this::end, reason -> {
                if (reason.kind() == CloseReason.Kind.FAILED) {
                    LOG.warn("application {}: {}", settings.name(), reason);
                }
                end(reason);
            });
        }

        @Override
        public void opened() {
            scope.clearTrouble();
            join();
        }

        @Override
        public void received(Message message) {}

        /** The cause names hosts and paths, so it is for the sysop alone. */
        @Override
        public void closed(CloseReason reason) {
            if (visits.contains(this)) {
                scope.reportTrouble("cannot reach " + service.peer().target() + ": " + reason);
                caller.send("Sorry, " + settings.name() + " is not available\r");
                end(reason);
            }
        }

        State save() {
            return State.part()
                    .put("caller", caller.id())
                    .put("service", service.id())
                    .put("translator", translator.save())
                    .put("joined", joined);
        }

        private void enrol() {
            visits.add(this);
            scope.counter("callers").set(visits.size());
        }

        private void end(CloseReason reason) {
            caller.close(reason);
            service.close(reason);
            visits.remove(this);
            scope.counter("callers").set(visits.size());
        }
    }
}

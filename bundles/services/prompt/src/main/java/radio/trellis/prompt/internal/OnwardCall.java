package radio.trellis.prompt.internal;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.service.State;
import radio.trellis.api.terminal.Bridge;
import radio.trellis.api.terminal.Translator;

/** A station's connection onward: being dialled, then bridged to the station's own. */
final class OnwardCall implements ConnectionHandler {
    private final Prompt prompt;
    private final Session session;
    private final Translator translator;
    private final boolean stay;
    private String name;
    private String orElse;
    private @Nullable Connection far;
    private boolean connected;

    private OnwardCall(
            Prompt prompt, Session session, Translator translator, boolean stay, String name, String orElse) {
        this.prompt = prompt;
        this.session = session;
        this.translator = translator;
        this.stay = stay;
        this.name = name;
        this.orElse = orElse;
    }

    static OnwardCall dial(Prompt prompt, Session session, Route route, boolean stay) {
        OnwardCall call =
                new OnwardCall(prompt, session, new Translator(route.dialect()), stay, route.name(), route.orElse());
        call.far = prompt.scope().switchboard().dial(route.address(), call);
        prompt.counter("onward calls").increment();
        return call;
    }

    static Optional<OnwardCall> restore(Prompt prompt, Session session, State saved) {
        return prompt.scope().switchboard().reclaim(saved.getLong("id")).map(connection -> {
            OnwardCall call = new OnwardCall(
                    prompt,
                    session,
                    Translator.restore(saved.getPart("translator")),
                    saved.getBoolean("stay"),
                    saved.getString("name"),
                    saved.getString("orElse"));
            call.far = connection;
            connection.handleWith(call);
            if (saved.getBoolean("connected")) {
                call.bridge();
            }
            return call;
        });
    }

    boolean isConnected() {
        return connected;
    }

    String name() {
        return name;
    }

    void hangUp(CloseReason reason) {
        if (connected) {
            far().close(reason);
        } else {
            far().abort(reason);
        }
    }

    State save() {
        return State.part()
                .put("id", far().id())
                .put("translator", translator.save())
                .put("stay", stay)
                .put("name", name)
                .put("orElse", orElse)
                .put("connected", connected);
    }

    @Override
    public void opened() {
        Address peer = far().peer();
        name = peer.callsign()
                .map(call -> peer.option("alias").map(alias -> alias + ":").orElse("") + call)
                .orElse(name);
        session.reply("Connected to " + name);
        Bridge.send(far(), translator.toHost(session.leavePrompt(translator)));
        bridge();
    }

    @Override
    public void received(Message message) {
        throw new IllegalStateException("a message arrived before its connection opened");
    }

    /** The dial failed. The first two answers are LinBPQ's, which connect scripts wait for. */
    @Override
    public void closed(CloseReason reason) {
        if (reason.kind() == CloseReason.Kind.UNREACHABLE
                && !orElse.isEmpty()
                && session.connection().isOpen()) {
            tryAx25();
        } else {
            fail((reason.kind() == CloseReason.Kind.REFUSED ? "Busy from " : "Failure with ") + name);
        }
    }

    private void tryAx25() {
        try {
            Route route = prompt.routing().withoutPort(session, Words.all(orElse));
            orElse = "";
            far = prompt.scope().switchboard().dial(route.address(), this);
        } catch (IllegalArgumentException e) {
            fail(String.valueOf(e.getMessage()));
        }
    }

    private void fail(String answer) {
        session.returnToPrompt(prompt.format(List.of(answer)));
    }

    private void bridge() {
        connected = true;
        new Bridge(session.connection(), far(), translator).join(session::hangUp, reason -> {
            if (stay && session.connection().isOpen()) {
                // As LinBPQ sends it: without the node's name in front.
                session.returnToPrompt(Prompt.lines(
                        List.of("Returned to Node " + prompt.surroundings().nodeName())));
            } else {
                session.hangUp(reason);
            }
        });
        // What was typed ahead is delivered first, and only that can hold the end of the command's line.
        prompt.scope().execute(translator::stopSkippingLineFeed);
    }

    private Connection far() {
        return Objects.requireNonNull(far);
    }
}

package radio.trellis.cosi.stack;

import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Connection;
import radio.trellis.api.connection.ConnectionHandler;
import radio.trellis.api.connection.Message;
import radio.trellis.api.connection.Reset;
import radio.trellis.api.service.State;
import radio.trellis.api.time.Timer;
import radio.trellis.cosi.internal.transport.Tpdu;
import radio.trellis.cosi.internal.transport.Tpkt;

/** A circuit that carries TPDUs: one to a packet sequence on ROSE, and framed as in RFC 1006 on any other network. */
final class Carrier implements ConnectionHandler {
    static final String ROSE = "rose";

    /** How long a caller may take over its first TPDU. */
    private static final Duration FIRST_WORD = Duration.ofMinutes(3);

    /** No header is this long, and a caller that is not yet counted must not hold more. */
    private static final int MAX_FIRST = 512;

    final Connection connection;

    @Nullable
    LiveAssociation association;

    private final OsiStack stack;
    private final Tpkt stream = new Tpkt();
    private final Timer silence;
    private boolean closed;

    Carrier(OsiStack stack, Connection connection) {
        this.stack = stack;
        this.connection = connection;
        this.silence = stack.scope.after(FIRST_WORD, () -> {
            if (association == null) {
                connection.close(CloseReason.timedOut("the caller sent no TPDU"));
            }
        });
    }

    static Optional<Carrier> restore(OsiStack stack, State saved) {
        return stack.scope.switchboard().reclaim(saved.getLong("id")).map(connection -> {
            Carrier carrier = new Carrier(stack, connection);
            carrier.stream.add(saved.getBytes("unread"));
            connection.handleWith(carrier);
            return carrier;
        });
    }

    State save() {
        return State.part().put("id", connection.id()).put("unread", stream.unread());
    }

    void send(Bytes tpdu) {
        connection.send(Message.stream(isFramed() ? Tpkt.wrap(tpdu) : tpdu));
    }

    void close() {
        closed = true;
        association = null;
        silence.cancel();
        connection.close();
    }

    @Override
    public void received(Message message) {
        try {
            if (!isFramed()) {
                take(message.bytes());
                return;
            }
            stream.add(message.bytes());
            for (Optional<Bytes> tpdu = stream.next(); tpdu.isPresent(); tpdu = stream.next()) {
                take(tpdu.get());
            }
            if (association == null && !closed && stream.unread().length() > MAX_FIRST) {
                throw new MalformedException("the first TPDU is over " + MAX_FIRST + " bytes");
            }
        } catch (MalformedException e) {
            String cause = String.valueOf(e.getMessage());
            stack.scope.badInput(cause);
            send(Tpdu.error(0, message.bytes()).encode());
            if (association != null) {
                association.drop(cause);
            }
            close();
        }
    }

    @Override
    public void reset(Reset reset) {
        if (association != null) {
            association.wasReset();
        }
    }

    @Override
    public void closed(CloseReason reason) {
        silence.cancel();
        if (association != null) {
            association.wasCleared(reason);
        }
    }

    private void take(Bytes tpdu) throws MalformedException {
        if (association == null && !closed) {
            stack.assign(this, Tpdu.decode(tpdu));
        }
        if (association != null) {
            silence.cancel();
            association.receive(tpdu);
        }
    }

    private boolean isFramed() {
        return !connection.peer().scheme().equals(ROSE);
    }
}

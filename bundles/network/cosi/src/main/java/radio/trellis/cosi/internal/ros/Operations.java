package radio.trellis.cosi.internal.ros;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;
import radio.trellis.api.text.AirText;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.cosi.ros.Outcome;
import radio.trellis.cosi.ros.Performer;

/** Remote operations (X.229) in both directions, any number at once. What cannot be read gets a Reject. */
public final class Operations {
    public static final int MAX_PENDING = 128;

    private static final int INVOKE = 0xA1;
    private static final int RESULT = 0xA2;
    private static final int ERROR = 0xA3;
    private static final int REJECT = 0xA4;
    private static final int LINKED = 0x80;
    private static final int GENERAL_PROBLEM = 0x80;
    private static final int INVOKE_PROBLEM = 0x81;
    private static final int RESULT_PROBLEM = 0x82;
    private static final int ERROR_PROBLEM = 0x83;
    private static final int MAX_ID = 32_767;

    /** With the headers of every layer, this much fits a transport message. */
    private static final int MAX_VALUE = 65_000;

    private record Pending(Outcome done, Consumer<OperationException> failed) {}

    private final Consumer<Ber> out;
    private final Performer performer;
    private final Consumer<String> badInput;
    private final Map<Long, Pending> pending = new HashMap<>();
    private long lastId;

    public Operations(Consumer<Ber> out, Performer performer, Consumer<String> badInput) {
        this.out = out;
        this.performer = performer;
        this.badInput = badInput;
    }

    public State save() {
        return State.part()
                .put("lastId", lastId)
                .put("pending", pending.keySet(), id -> State.part().put("id", id.longValue()));
    }

    /** The answers to a predecessor's invocations are taken and dropped, so the user must ask again. */
    public void restore(State saved) {
        lastId = saved.getLong("lastId");
        saved.getList("pending")
                .forEach(each -> pending.put(each.getLong("id"), new Pending(result -> {}, error -> {})));
    }

    /** How many invocations await their answer. */
    public int pending() {
        return pending.size();
    }

    public void invoke(int operation, Ber argument, Outcome done, Consumer<OperationException> failed) {
        if (pending.size() >= MAX_PENDING) {
            failed.accept(new OperationException(OperationException.REJECTED, MAX_PENDING + " operations are waiting"));
            return;
        }
        if (argument.encode().length() > MAX_VALUE) {
            failed.accept(new OperationException(
                    OperationException.REJECTED, "an argument has at most " + MAX_VALUE + " bytes"));
            return;
        }
        do {
            lastId = lastId % MAX_ID + 1;
        } while (pending.containsKey(lastId));
        pending.put(lastId, new Pending(done, failed));
        out.accept(Ber.of(INVOKE, Ber.integer(lastId), Ber.integer(operation), argument));
    }

    public void receive(Ber apdu) {
        try {
            switch (apdu.tag()) {
                case INVOKE -> invoked(apdu);
                case RESULT, ERROR -> answered(apdu);
                case REJECT -> rejected(apdu);
                default -> reject(Ber.NULL, GENERAL_PROBLEM, 0, "an APDU is not one of remote operations");
            }
        } catch (MalformedException e) {
            if (apdu.tag() != REJECT) {
                reject(Ber.NULL, GENERAL_PROBLEM, 1, String.valueOf(e.getMessage()));
            }
        }
    }

    private void invoked(Ber apdu) throws MalformedException {
        Ber id = Ber.integer(apdu.at(0).asInteger());
        int at = apdu.at(1).tag() == LINKED ? 2 : 1;
        Ber code = apdu.at(at);
        try {
            if (code.tag() != Ber.INTEGER || code.content().length() > Integer.BYTES) {
                throw OperationException.unknownOperation();
            }
            Ber result =
                    performer.perform((int) code.number(), apdu.parts().size() > at + 1 ? apdu.at(at + 1) : Ber.NULL);
            if (result.encode().length() > MAX_VALUE) {
                reject(id, INVOKE_PROBLEM, 3, "a result is over " + MAX_VALUE + " bytes");
            } else {
                out.accept(Ber.of(RESULT, id, Ber.sequence(code, result)));
            }
        } catch (OperationException e) {
            if (e.code() == OperationException.REJECTED) {
                reject(id, INVOKE_PROBLEM, 1, e.reason());
            } else {
                out.accept(Ber.of(ERROR, id, Ber.integer(e.code()), Ber.text(e.reason())));
            }
        } catch (MalformedException e) {
            reject(id, INVOKE_PROBLEM, 2, String.valueOf(e.getMessage()));
        }
    }

    private void answered(Ber apdu) throws MalformedException {
        int problem = apdu.tag() == RESULT ? RESULT_PROBLEM : ERROR_PROBLEM;
        Pending asked = pending.remove(apdu.at(0).asInteger());
        if (asked == null) {
            reject(apdu.at(0), problem, 0, "an answer is to nothing that was asked");
            return;
        }
        try {
            if (apdu.tag() == RESULT) {
                asked.done().result(apdu.parts().size() > 1 ? apdu.at(1).at(1) : Ber.NULL);
            } else {
                int code = (int) apdu.at(1).asInteger();
                Optional<Ber> text = apdu.find(Ber.UTF8);
                asked.failed()
                        .accept(new OperationException(
                                code,
                                text.isPresent() ? AirText.display(text.get().asText()) : "error " + code));
            }
        } catch (MalformedException e) {
            reject(apdu.at(0), problem, apdu.tag() == RESULT ? 2 : 4, String.valueOf(e.getMessage()));
            asked.failed()
                    .accept(new OperationException(
                            OperationException.REJECTED, "the answer is wrong: " + e.getMessage()));
        }
    }

    private void rejected(Ber apdu) throws MalformedException {
        int problem = apdu.at(1).tag();
        // The other problems name one of the peer's invocations, whose number may equal one of ours.
        Pending asked = problem == GENERAL_PROBLEM || problem == INVOKE_PROBLEM
                ? pending.remove(apdu.at(0).asInteger())
                : null;
        if (asked != null) {
            asked.failed()
                    .accept(new OperationException(OperationException.REJECTED, "the peer rejected the operation"));
        }
    }

    private void reject(Ber id, int kind, int problem, String cause) {
        badInput.accept(cause);
        out.accept(Ber.of(REJECT, id, Ber.integer(kind, problem)));
    }
}

package radio.trellis.cosi.internal.presentation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.service.State;
import radio.trellis.cosi.ber.Ber;

/** The X.226 kernel in normal mode: it agrees which abstract syntaxes are used, all in BER, and labels values. */
public final class Presentation {
    private static final Ber BASIC_ENCODING = Ber.oid("2.1.1");
    private static final int MODE = 0xA0;
    private static final int NORMAL_MODE = 0xA2;
    private static final int PROPOSALS = 0xA4;
    private static final int RESULTS = 0xA5;
    private static final int USER_DATA = 0x61;
    private static final int SINGLE_VALUE = 0xA0;
    private static final int OCTET_ALIGNED = 0x81;
    private static final int USER_ABORT = 0xA0;
    private static final int RESULT = 0x80;
    private static final int BY_PROVIDER = 2;
    private static final int UNKNOWN_ABSTRACT_SYNTAX = 1;
    private static final int UNKNOWN_TRANSFER_SYNTAX = 2;

    /** A value, and the object identifier of its abstract syntax. */
    public record Value(String syntax, Ber content) {}

    private final List<String> syntaxes;
    private final Map<Long, String> contexts = new LinkedHashMap<>();
    private final List<Ber> results = new ArrayList<>();

    /** {@code syntaxes} are those to propose or allow. */
    public Presentation(List<String> syntaxes) {
        this.syntaxes = List.copyOf(syntaxes);
    }

    public State save() {
        return State.part()
                .put(
                        "contexts",
                        contexts.entrySet(),
                        each -> State.part()
                                .put("number", each.getKey().longValue())
                                .put("syntax", each.getValue()));
    }

    public void restore(State saved) {
        saved.getList("contexts").forEach(each -> contexts.put(each.getLong("number"), each.getString("syntax")));
    }

    public boolean isAgreed(String syntax) {
        return contexts.containsValue(syntax);
    }

    /** The CP. */
    public Bytes connect(Value value) {
        List<Ber> proposals = new ArrayList<>();
        for (String syntax : syntaxes) {
            long number = 2L * proposals.size() + 1;
            contexts.put(number, syntax);
            proposals.add(Ber.sequence(Ber.integer(number), Ber.oid(syntax), Ber.sequence(BASIC_ENCODING)));
        }
        return normalMode(Ber.of(PROPOSALS, proposals), value);
    }

    /** Reads a CP and decides on each of its contexts. Then {@link #accept} or {@link #refuse}. */
    public List<Value> called(Bytes connect) throws MalformedException {
        Ber parameters = parameters(connect);
        for (Ber proposal : parameters.get(PROPOSALS).parts()) {
            Ber name = proposal.at(1);
            Optional<String> syntax = syntaxes.stream()
                    .filter(known -> Ber.oid(known).equals(name))
                    .findFirst();
            if (syntax.isPresent() && proposal.at(2).parts().contains(BASIC_ENCODING)) {
                contexts.put(proposal.at(0).asInteger(), syntax.get());
                results.add(Ber.sequence(Ber.integer(RESULT, 0), Ber.primitive(0x81, BASIC_ENCODING.content())));
            } else {
                results.add(Ber.sequence(
                        Ber.integer(RESULT, BY_PROVIDER),
                        Ber.integer(0x82, syntax.isEmpty() ? UNKNOWN_ABSTRACT_SYNTAX : UNKNOWN_TRANSFER_SYNTAX)));
            }
        }
        return values(parameters.get(USER_DATA));
    }

    /** The CPA. */
    public Bytes accept(Value value) {
        return normalMode(Ber.of(RESULTS, results), value);
    }

    /** The CPR of a user who says no. */
    public Bytes refuse(Value value) {
        return Ber.sequence(Ber.of(RESULTS, results), userData(value)).encode();
    }

    /** The CPR that answers a CP which cannot be read. */
    public static Bytes providerRefusal() {
        return Ber.sequence(Ber.integer(0x8A, 0)).encode();
    }

    /** Reads a CPA, and forgets the contexts that it turns down. */
    public List<Value> accepted(Bytes accept) throws MalformedException {
        Ber parameters = parameters(accept);
        Ber answers = parameters.get(RESULTS);
        for (int i = 0; i < syntaxes.size(); i++) {
            if (answers.at(i).get(RESULT).number() != 0) {
                contexts.remove(2L * i + 1);
            }
        }
        return values(parameters.get(USER_DATA));
    }

    public Bytes wrap(Value value) {
        return userData(value).encode();
    }

    public List<Value> unwrap(Bytes data) throws MalformedException {
        return values(Ber.decode(data).expect(USER_DATA));
    }

    /** The ARU. */
    public Bytes userAbort(Value value) {
        return Ber.of(USER_ABORT, userData(value)).encode();
    }

    /** The ARP that answers a PPDU which cannot be read. */
    public static Bytes providerAbort() {
        return Ber.sequence(Ber.integer(0x80, 1)).encode();
    }

    private Bytes normalMode(Ber list, Value value) {
        return Ber.of(Ber.SET, Ber.of(MODE, Ber.integer(0x80, 1)), Ber.of(NORMAL_MODE, list, userData(value)))
                .encode();
    }

    private static Ber parameters(Bytes ppdu) throws MalformedException {
        Ber whole = Ber.decode(ppdu).expect(Ber.SET);
        if (whole.get(MODE).at(0).number() != 1) {
            throw new MalformedException("only the normal mode of presentation is spoken");
        }
        return whole.get(NORMAL_MODE);
    }

    private Ber userData(Value value) {
        long number = contexts.entrySet().stream()
                .filter(each -> each.getValue().equals(value.syntax()))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("no context was agreed for " + value.syntax()))
                .getKey();
        return Ber.of(USER_DATA, Ber.sequence(Ber.integer(number), Ber.of(SINGLE_VALUE, value.content())));
    }

    private List<Value> values(Ber userData) throws MalformedException {
        List<Value> values = new ArrayList<>();
        for (Ber item : userData.parts()) {
            String syntax = contexts.get(item.get(Ber.INTEGER).number());
            if (syntax == null) {
                throw new MalformedException("a value is in a presentation context that was not agreed");
            }
            Optional<Ber> octets = item.find(OCTET_ALIGNED);
            values.add(new Value(
                    syntax,
                    octets.isPresent()
                            ? Ber.decode(octets.get().content())
                            : item.get(SINGLE_VALUE).at(0)));
        }
        return values;
    }
}

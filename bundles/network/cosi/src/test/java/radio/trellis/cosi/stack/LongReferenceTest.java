package radio.trellis.cosi.stack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.internal.acse.Acse;
import radio.trellis.cosi.internal.transport.TransportConnection;

class LongReferenceTest {
    private static final Profile PROFILE = new Profile("2.999.7.2", "2.999.7.1");

    @Test
    void aConnectWhoseAnswerWouldNotFitAMessageIsAborted() {
        List<Ber> proposals = new ArrayList<>(List.of(proposal(1, Acse.SYNTAX), proposal(3, PROFILE.abstractSyntax())));
        proposals.addAll(Collections.nCopies(1200, Ber.sequence(Ber.NULL, Ber.NULL)));
        Ber request = Ber.sequence(Ber.integer(1), Ber.of(0xA0, new Acse(PROFILE.applicationContext()).request()));
        Ber cp = Ber.of(
                Ber.SET,
                Ber.of(0xA0, Ber.integer(0x80, 1)),
                Ber.of(0xA2, Ber.of(0xA4, proposals), Ber.of(0x61, request)));
        Bytes identifier = unit(0x01, unit(0x0A, Bytes.copyOf(new byte[57_000])));
        Bytes connect = unit(0x0D, identifier.concat(Bytes.of(0x14, 2, 0, 2)).concat(unit(0xC2, cp.encode())));
        assertTrue(connect.length() <= TransportConnection.MAX_MESSAGE);

        Recorder owner = new Recorder();
        new UpperLayers(PROFILE, owner).receive(connect);

        assertTrue(owner.sent.get(0).length() <= TransportConnection.MAX_MESSAGE, "the answer fits a message");
        assertEquals(0x19, owner.sent.get(0).at(0));
    }

    private static Ber proposal(int number, String syntax) {
        return Ber.sequence(Ber.integer(number), Ber.oid(syntax), Ber.sequence(Ber.oid("2.1.1")));
    }

    private static Bytes unit(int code, Bytes value) {
        return Bytes.of(code, 0xFF, value.length() >> 8, value.length()).concat(value);
    }

    private static final class Recorder implements UpperLayers.Owner {
        final List<Bytes> sent = new ArrayList<>();

        @Override
        public void send(Bytes message) {
            sent.add(message);
        }

        @Override
        public AssociationUser user() {
            return (operation, argument) -> argument;
        }

        @Override
        public void finished(String reason, boolean hangUp) {}

        @Override
        public void badInput(String cause) {}
    }
}

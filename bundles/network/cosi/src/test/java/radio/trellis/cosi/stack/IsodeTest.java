package radio.trellis.cosi.stack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.cosi.Capture;
import radio.trellis.cosi.ber.Ber;
import radio.trellis.cosi.internal.transport.Tpdu;
import radio.trellis.cosi.internal.transport.Tpkt;
import radio.trellis.cosi.ros.OperationException;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** The whole stack over RFC 1006, against what ISODE sent and answered. */
class IsodeTest {
    private static final Profile ISODE = new Profile("1.17.1.1.2", "1.17.1.1.1");
    private static final String TCP = "tcp:127.0.0.1:102";
    private static final int ECHO = 11;

    private static List<Bytes> answers(Profile profile, List<Bytes> tpdus) throws MalformedException {
        Simulation world = new Simulation(1);
        SimulatedNode node = world.node("N0NOD");
        new OsiStack(node.scope(), profile, association -> (operation, argument) -> {
                    if (operation != ECHO) {
                        throw OperationException.unknownOperation();
                    }
                    return argument;
                })
                .listen(Address.parse(TCP), peer -> true);
        world.settle();
        Terminal peer = world.node("N0FAR").dial(TCP).awaitOpen();
        tpdus.forEach(tpdu -> peer.send(Tpkt.wrap(tpdu)));
        world.runFor(Duration.ofSeconds(5));
        Tpkt stream = new Tpkt();
        stream.add(peer.received());
        List<Bytes> answers = new ArrayList<>();
        for (Optional<Bytes> next = stream.next(); next.isPresent(); next = stream.next()) {
            answers.add(next.get());
        }
        return answers;
    }

    @Test
    void answersAsIsodeDoes() throws IOException, MalformedException {
        for (String name : List.of("ros", "answers-ros")) {
            Capture capture = Capture.of(name);
            List<Bytes> ours = answers(ISODE, capture.initiator());
            List<Bytes> theirs = capture.responder();
            assertEquals(
                    Tpdu.decode(theirs.get(0)).parameters(),
                    Tpdu.decode(ours.get(0)).parameters());
            // Quirk: ISODE sends a connection identifier even when it is empty, so the ACCEPTs match from there on.
            String accept = theirs.get(1).toHex();
            assertTrue(ours.get(1).toHex().endsWith(accept.substring(accept.indexOf("0506130100"))));
            assertEquals(theirs.subList(2, theirs.size()), ours.subList(2, ours.size()));
        }
    }

    @Test
    void callsWithTheBytesThatIsodeAcceptedAndTakesItsAnswers() throws IOException, MalformedException {
        Capture capture = Capture.of("answers-ros");
        Simulation world = new Simulation(1);
        Answerer isode = world.node("N0FAR").listen(TCP);
        world.settle();
        SimulatedNode node = world.node("N0NOD");
        OsiStack stack = new OsiStack(node.scope(), ISODE, association -> (operation, argument) -> argument);
        stack.dial(Address.parse(TCP), node.call());
        Association association = stack.associations().get(0);
        Terminal peer = isode.accept();
        Tpdu request = Tpdu.decode(peer.read(peer.read(4).at(3) - 4));
        peer.send(Tpkt.wrap(Tpdu.of(Tpdu.CC, request.source(), 7, 0).encode()));
        Ber hello = Ber.primitive(0x16, Bytes.latin1("hello"));
        List<Ber> results = new ArrayList<>();
        for (int step = 1; step <= 2; step++) {
            if (step == 2) {
                world.runUntil(association::isOpen);
                association.invoke(ECHO, hello, results::add, error -> {});
            }
            Bytes expected = Tpkt.wrap(capture.initiator().get(step));
            assertEquals(expected, peer.read(expected.length()));
            peer.send(Tpkt.wrap(capture.responder().get(step)));
        }
        world.runUntil(() -> !results.isEmpty());
        assertEquals(List.of(hello), results);
    }

    @Test
    void eachLayerAnswersWhatItCannotRead() throws IOException, MalformedException {
        List<Bytes> good = Capture.of("answers-ros").initiator();
        Map<String, String> expected = Map.of(
                "023000", "0870000102c1020230",
                "02f0800105", "02f0801903110105",
                "02f080010001006105", "02f080190a110103c1053003800101",
                "02f0800910110101c10b61093007020101a0020500", "02f0801915110103c110a00e610c300a020101a0056403800101",
                "02f0800100010061093007020103a0020500", "02f08001000100610e300c020103a007a4050500800100");
        for (Map.Entry<String, String> each : expected.entrySet()) {
            List<Bytes> sent = List.of(good.get(0), good.get(1), Bytes.hex(each.getKey()));
            assertEquals(each.getValue(), answers(ISODE, sent).get(2).toHex());
        }
    }

    @Test
    void anotherApplicationIsRefused() throws IOException, MalformedException {
        List<Bytes> ours = answers(
                new Profile("2.999.1.2", "2.999.1.1"),
                Capture.of("ros").initiator().subList(0, 2));
        assertTrue(ours.get(1).toHex().matches("02f0800c.*a203020101a305a103020102"));
    }

    @Property(seed = "3", tries = 300)
    void damageNeverFaultsTheService(@ForAll long seed) throws IOException, MalformedException {
        Random random = new Random(seed);
        List<Bytes> tpdus = new ArrayList<>(Capture.of("ros").initiator());
        int which = random.nextInt(tpdus.size());
        byte[] damaged = tpdus.get(which).toArray();
        damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
        tpdus.set(which, Bytes.copyOf(damaged));
        assertFalse(answers(ISODE, tpdus).isEmpty());
    }
}

package radio.trellis.rose.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.CloseReason;
import radio.trellis.api.connection.Message;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** The packet layer, against a neighbour that sends whatever the test says over a sound AX.25 link. */
class ScriptedNeighbourTest {
    private static final String STATIONS =
            "000f c911 204700110a3100201001 4e304141412d37 cb12 224700110a3100908555 4e30444553542d31";
    private static final String CALL = "0b aa 3100201001 3100908555 2e 0000 7f1234" + STATIONS;

    private final Simulation world = new Simulation(1);
    private final Site site = new Site(world, "N0AAA", "3100201001");
    private final SimulatedNode neighbour;
    private Terminal trunk;
    private int read;

    ScriptedNeighbourTest() {
        RadioChannel channel = world.channel(0);
        site.neighbour(channel, "N0CCC-3", "31009").start().echoAt("rose:N0AAA-7?resets=yes");
        neighbour = Site.station(world, "N0CCC-3", channel, false);
        trunk = neighbour.dial("ax25:vhf/N0AAA-3?pid=01");
        exchange("1000fb0000", "1000ff");
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "too short, 1002, 1000f1261002",
        "modulo 128, 200200, 1000f128200200",
        "data on channel 0, 10000041, 1000f124100000",
        "data with no call, 10090041, 1009131314",
        "clear with no call, 1009130000, 100917",
        "P(S) out of turn, 10020241, 10021b0501",
        "P(R) for what was never sent, 1002a1, 10021b0502",
        "REJ, 100209, 10021b0525",
        "unknown type, 100233, 10021b0521",
        "restart on a channel, 1002fb0000, 10021b0529",
        "stray reset confirmation, 10021f, 10021b051b",
        "interrupt, 10022355, 100227",
        "stray call accepted, 10020f0000, 1002131317",
        "call on a busy channel, 1002" + CALL + ", 1002131317",
        "call with nothing in it, 10090b, 1009131326",
        "six-digit addresses, 10090b66201001908555 00, 1009131343",
        "address that is not decimal, 10090baa31002010ff3100908555 00, 1009131343",
        "no facilities, 10090baa31002010013100908555 00, 100913034c",
        "facilities cut short, 10090baa31002010013100908555 04 0000c911, 1009131345",
        "window of 2, 10090baa31002010013100908555 31 430202 00007f0001" + STATIONS + ", 1009130342",
        "packet size and user data, 10090baa31002010013100908555 31 420808 00007f0001" + STATIONS + "0301, 10090f0000",
        "no route but back, 10090baa31009999993100908555 2e 00007f0001" + STATIONS + ", 1009130d00"
    })
    void anOddPacketGetsItsAnswerAndHarmsNoOtherCall(String what, String packet, String answer) {
        exchange("1001" + CALL, "10010f0000");
        exchange("1002" + CALL, "10020f0000");
        exchange(packet, answer);
        exchange("1001006869", "1001206869");
    }

    @Test
    void linuxsHalfOfACapturedCallGetsTheOtherLinuxsAnswers() {
        List<Bytes> packets = Capture.read("linux-call.txt").stream()
                .flatMap(line -> Capture.packetIn(line.frame()).stream())
                .toList();
        site.with("address", "3100609010").start().echoAt("call:N0BBB-7");
        for (int asked : List.of(0, 2, 4, 6, 9)) {
            exchange(packets.get(asked).toHex(), packets.get(asked + 1).toHex());
        }
    }

    @Test
    void aSequenceIsRebuiltRnrHoldsDataAndAcknowledgementsComeByThemselves() {
        exchange("1001" + CALL, "10010f0000");
        exchange("100105");
        exchange("10011041");
        exchange("10010242");
        world.runFor(Duration.ofSeconds(4));
        expect("100141");
        exchange("100101", "1001404142");
    }

    @Test
    void aNeighbourThatOverrunsAClosedWindowIsReset() {
        Answerer reader = site.node.listen("rose:N0AAA-8?resets=yes");
        exchange("1001" + CALL.replace("2d37", "2d38"), "10010f0000");
        reader.accept().connection().pause();
        for (int i = 0; i < 20; i++) {
            send("1001" + Bytes.of(2 * (i % 8)).toHex() + "41".repeat(2000));
        }
        world.runFor(Duration.ofSeconds(5));
        assertTrue(trunk.messages().contains(new Message(Pid.ROSE, Bytes.hex("10011b0501"))));
    }

    @Test
    @Limit("rose: A packet sequence")
    void anEndlessSequenceIsReset() {
        exchange("1001" + CALL, "10010f0000");
        for (int i = 0; i < 17; i++) {
            send("1001" + Bytes.of(0x10 + 2 * (i % 8)).toHex() + "41".repeat(4000));
        }
        world.runFor(Duration.ofSeconds(5));
        assertTrue(trunk.messages().contains(new Message(Pid.ROSE, Bytes.hex("10011b0527"))));
    }

    @Test
    @Limit("rose: A packet sequence")
    void aSequenceOfTooManyTinyPacketsIsReset() {
        exchange("1001" + CALL, "10010f0000");
        Message reset = new Message(Pid.ROSE, Bytes.hex("10011b0527"));
        for (int i = 0; i < 4096; i++) {
            send("1001" + Bytes.of(0x10 + 2 * (i % 8)).toHex() + "41");
            world.runFor(Duration.ofMillis(10));
        }
        world.runFor(Duration.ofSeconds(5));
        assertFalse(trunk.messages().contains(reset));
        send("10011041");
        world.runFor(Duration.ofSeconds(5));
        assertTrue(trunk.messages().contains(reset));
    }

    @ParameterizedTest
    @CsvSource({"6, 1001131325", "7, 10011b0525"})
    @Limit("rose: Resets for errors")
    void sevenGoodPacketsWipeOutTheErrorsBeforeThem(int good, String answer) {
        exchange("1001" + CALL, "10010f0000");
        for (int i = 0; i < 3; i++) {
            exchange("100109", "10011b0525");
            exchange("10011f");
        }
        for (int i = 0; i < good; i++) {
            send("1001" + Bytes.of(0x10 + 2 * i).toHex() + "41");
        }
        world.runFor(Duration.ofSeconds(5));
        read = trunk.messages().size();
        exchange("100109", answer);
    }

    @Test
    @Limit("rose: Waiting for an answer to a call, a reset or a clear")
    void aCallAResetAndAClearAreEachWaitedForJustSoLong() {
        exchange("1001" + CALL, "10010f0000");
        exchange("100109", "10011b0525");
        world.runFor(Duration.ofSeconds(179));
        expect();
        world.runFor(Duration.ofSeconds(1));
        expect("1001130933");

        // A call takes the lowest channel that is free.
        world.runFor(Duration.ofSeconds(178));
        site.node.dial("rose:908555/N0BBS");
        world.runFor(Duration.ofSeconds(2));
        assertEquals(Bytes.hex("10020b"), trunk.messages().get(read++).bytes().slice(0, 3));
        Terminal caller = site.node.dial("rose:908555/N0BBS");
        world.runFor(Duration.ofSeconds(199));
        assertEquals(Bytes.hex("10010b"), trunk.messages().get(read++).bytes().slice(0, 3));
        assertTrue(caller.closeReason().isEmpty());
        world.runFor(Duration.ofSeconds(2));
        assertTrue(caller.closeReason().orElseThrow().detail().startsWith("0931"));
    }

    @Test
    void resetsThatCrossNeedNoConfirmationButMayHaveOne() {
        exchange("1001" + CALL, "10010f0000");
        site.resetCalls();
        world.runFor(Duration.ofSeconds(1));
        read = trunk.messages().size();
        exchange("10011b0000");
        exchange("10011f");
        exchange("1001006869", "1001206869");
    }

    @Test
    void whatLinuxSendsAgainAfterAResetIsTakenThoughItsNumbersAreStale() {
        exchange("1001" + CALL, "10010f0000");
        exchange("100105");
        exchange("10010041");
        site.resetCalls();
        world.runFor(Duration.ofSeconds(1));
        expect("100121", "10011b077a");

        exchange("10011f");
        exchange("1001a642", "10012042");
        exchange("10012243", "10014243");
    }

    @Test
    @Limit("rose: Resets for errors")
    void aCallThatResetsDoNotCureIsCleared() {
        exchange("1001" + CALL, "10010f0000");
        for (int i = 0; i < 3; i++) {
            exchange("100109", "10011b0525");
            exchange("10011f");
        }
        exchange("100109", "1001131325");
    }

    @Test
    @Limit("rose: Waiting for an answer to a call, a reset or a clear")
    void aCallAndAResetThatGoUnansweredAreCleared() {
        exchange("1002" + CALL, "10020f0000");
        exchange("100209", "10021b0525");
        Terminal caller = site.node.dial("rose:908555/N0BBS");
        assertEquals(
                CloseReason.unreachable("0931 - A link is out of order (no answer to the call in time)"),
                caller.awaitClose());
        world.runFor(Duration.ofMinutes(4));
        read++;
        expect("1002130933", "1001130931");
        assertEquals(0, site.counter("calls"));
    }

    @Test
    void aCallThatCollidesIsPlacedAgain() {
        Terminal caller = site.node.dial("rose:908555/N0BBS");
        world.runFor(Duration.ofSeconds(1));
        Bytes request = trunk.messages().get(read++).bytes();
        exchange("1001" + CALL, "1001130148", "1002" + request.slice(2).toHex());
        exchange("10020f");
        caller.awaitOpen();
    }

    @Test
    void aRestartClearsEveryCall() {
        exchange("1001" + CALL, "10010f0000");
        exchange("1000fb0000", "1000ff");
        assertEquals(0, site.counter("calls"));
        exchange("1001" + CALL, "10010f0000");
    }

    @Test
    @Limit("rose: Waiting for an answer to a restart")
    void aNeighbourThatNeverConfirmsARestartIsGivenUp() {
        trunk.close();
        trunk.awaitClose();
        Answerer deaf = neighbour.listen("ax25:N0CCC-3?pid=01");
        Terminal caller = site.node.dial("rose:908555/N0BBS");
        trunk = deaf.accept();
        read = 0;
        assertEquals(CloseReason.Kind.UNREACHABLE, caller.awaitClose().kind());
        expect("1000fb0000");
    }

    @Test
    @Limit("rose: Data in one packet")
    void aPacketThatIsTooLongIsReset() {
        exchange("1001" + CALL, "10010f0000");
        exchange("100110" + "41".repeat(4096));
        exchange("100112" + "41".repeat(4097), "100121", "10011b0527");
    }

    @Test
    @Limit("rose: Call collisions")
    void aCallThatKeepsCollidingIsGivenUp() {
        Terminal caller = site.node.dial("rose:908555/N0BBS");
        for (int i = 0; i < 4; i++) {
            world.runFor(Duration.ofSeconds(1));
            assertTrue(caller.closeReason().isEmpty());
            send(trunk.messages()
                            .get(trunk.messages().size() - 1)
                            .bytes()
                            .slice(0, 2)
                            .toHex()
                    + CALL);
        }
        assertTrue(caller.awaitClose().detail().startsWith("0148"));
    }

    @Test
    void aStrangerIsRefused() {
        Terminal stranger = neighbour.dial("ax25:vhf/N0AAA-3?pid=01&from=N0DDD-3");
        stranger.send(new Message(Pid.ROSE, Bytes.hex("1001" + CALL)));
        stranger.awaitClose();
        assertEquals(0, site.counter("calls connected"));
    }

    @Property(seed = "3", tries = 15)
    void noRunOfPacketsOnOtherChannelsHarmsACall(@ForAll long seed) {
        ScriptedNeighbourTest fresh = new ScriptedNeighbourTest();
        fresh.exchange("1007" + CALL, "10070f0000");
        List<String> kinds = List.of(CALL, "0f", "13", "17", "1b", "1f", "00", "02", "10", "01", "21", "05", "");
        Random random = new Random(seed);
        for (int i = 0; i < 200; i++) {
            byte[] packet = Bytes.hex("100" + (1 + random.nextInt(2)) + kinds.get(random.nextInt(kinds.size())))
                    .concat(Site.noise(random.nextInt(4), i))
                    .toArray();
            if (packet.length > 3 && random.nextBoolean()) {
                packet[3 + random.nextInt(packet.length - 3)] = (byte) random.nextInt();
            }
            fresh.send(Bytes.copyOf(packet).toHex());
            if (random.nextInt(10) == 0) {
                fresh.site.node.dial("rose:908555/N0BBS?resets=yes").send("early");
                fresh.site.start();
            }
            fresh.world.runFor(Duration.ofMillis(random.nextInt(1 << random.nextInt(12))));
        }
        fresh.send("1007006869");
        fresh.world.runUntil(() -> fresh.trunk.messages().contains(new Message(Pid.ROSE, Bytes.hex("1007206869"))));
        fresh.send("1000fb0000");
        fresh.world.runUntil(Duration.ofSeconds(10), () -> fresh.site.counter("calls") == 0);
    }

    private void exchange(String packet, String... answers) {
        send(packet);
        world.runFor(Duration.ofMillis(500));
        expect(answers);
    }

    private void send(String packet) {
        trunk.send(new Message(Pid.ROSE, Bytes.hex(packet)));
    }

    private void expect(String... answers) {
        List<String> heard = trunk.messages().stream()
                .skip(read)
                .map(message -> message.bytes().toHex())
                .toList();
        read += heard.size();
        assertEquals(List.of(answers), heard);
    }
}

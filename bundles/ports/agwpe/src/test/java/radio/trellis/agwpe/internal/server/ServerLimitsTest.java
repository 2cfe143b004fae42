package radio.trellis.agwpe.internal.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.agwpe.internal.server.Bench.LOGIN;
import static radio.trellis.agwpe.internal.server.Bench.random;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.agwpe.internal.wire.AgwDecoder;
import radio.trellis.agwpe.internal.wire.AgwFrame;
import radio.trellis.agwpe.internal.wire.Login;
import radio.trellis.api.common.Bytes;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Terminal;

class ServerLimitsTest {
    private static final String APP = "N0APP-1";

    private final Bench bench = new Bench(9600, Ax25Settings.defaults());
    private final Program program = bench.program();

    @Test
    @Limit({"agwpe: Data waiting for one link"})
    void pastItsLimitAProgramIsHeldOffAndNothingIsLost() {
        Answerer mailbox = bench.node.listen("call:N0NOD-8");
        program.send('C', APP, "N0NOD-8");
        Terminal far = mailbox.accept();
        far.connection().pause();
        Bytes data = random(Shared.LINK_BACKLOG + 200_000);
        program.send('D', APP, "N0NOD-8", data).take();
        bench.upgrade();
        assertEquals(List.of(), program.send('R').take());
        far.connection().resume();
        program.next('R');
        assertEquals(data, far.read(data.length()));
    }

    @Test
    @Limit({"agwpe: Wrong logins from one address", "agwpe: Connections waiting to log in"})
    void guessesAndIdlersAreSentAway() {
        bench.requireLogin(LOGIN, true);
        AgwFrame wrong = Login.of("pat", "guess").orElseThrow().toFrame();
        for (int i = 0; i < Lobby.TRIES; i++) {
            Program guesser = bench.programAt("192.0.2.7")
                    .send(wrong)
                    .send(LOGIN.orElseThrow().toFrame());
            assertEquals("wrong user or password", guesser.socket.awaitClose().detail());
        }
        assertTrue(bench.programAt("192.0.2.7")
                .send(LOGIN.orElseThrow().toFrame())
                .socket
                .awaitClose()
                .detail()
                .startsWith("too many"));

        List<Program> idlers = IntStream.range(0, Lobby.MAX_WAITING)
                .mapToObj(i -> bench.programAt("192.0.2.8"))
                .toList();
        assertTrue(bench.program().send(LOGIN.orElseThrow().toFrame()).register("N0APP"));
        assertEquals(
                "too many are waiting to log in",
                idlers.get(0).socket.awaitClose().detail());
        assertEquals("it did not log in", idlers.get(1).socket.awaitClose().detail());
    }

    @Test
    @Limit("agwpe: Data waiting for all links")
    void pastTheLimitForAllLinksAProgramIsHeldOffUntilThereIsRoom() {
        Answerer mailbox = bench.node.listen("call:N0NOD-8");
        Bytes data = random(Shared.LINK_BACKLOG * 9 / 10);
        List<Terminal> stations = new ArrayList<>();
        for (int ssid = 1; ssid <= 10; ssid++) {
            assertEquals(
                    1,
                    program.send('R').take().stream()
                            .filter(frame -> frame.kind() == 'R')
                            .count());
            program.send('C', "N0APP-" + ssid, "N0NOD-8");
            stations.add(mailbox.accept());
            stations.get(ssid - 1).connection().pause();
            program.send('D', "N0APP-" + ssid, "N0NOD-8", ssid < 9 ? data : data.slice(0, data.length() * 2 / 3))
                    .take();
        }
        assertEquals(List.of(), program.send('G').take());

        stations.forEach(station -> station.connection().resume());

        program.next('G');
    }

    @Test
    @Limit("agwpe: A program that reads nothing")
    void aProgramThatHasStoppedReadingIsShedAfterTwoMinutes() {
        Answerer mailbox = bench.node.listen("call:N0NOD-8");
        program.send('C', APP, "N0NOD-8").next('C');
        program.socket.connection().pause();
        Terminal far = mailbox.accept();
        far.send(random(100_000));

        bench.world.runFor(Client.STALL);
        assertEquals(0, bench.counter("clients shed"));
        bench.world.runFor(Duration.ofSeconds(1));

        assertEquals(1, bench.counter("clients shed"));
        far.awaitClose();
    }

    @Test
    @Limit("agwpe: Programs on the server")
    void oneProgramTooManyIsRefusedThoughAllTheOthersAreInMidFrame() {
        Bytes unfinished =
                AgwFrame.of(0, 'z', random(AgwDecoder.MAX_DATA)).encode().slice(0, AgwDecoder.MAX_DATA);
        IntStream.range(1, Shared.MAX_CLIENTS)
                .forEach(i -> bench.program().socket.send(unfinished));

        assertEquals(
                "the server is at its limit of 200 clients",
                bench.programAt("127.0.0.1").socket.awaitClose().detail());

        program.socket.close();
        bench.world.settle();
        assertTrue(bench.program().register(APP));
    }

    @Test
    @Limit("agwpe: Callsigns of all programs")
    void oneCallsignTooManyIsRefusedUntilAnotherIsGivenUp() {
        IntStream.range(0, Shared.MAX_CALLS).forEach(i -> assertTrue(program.register("Q" + i)));
        bench.upgrade();
        Program other = bench.program();
        assertFalse(other.register(APP));

        program.send('x', "Q0", "").take();

        assertTrue(other.register(APP));
    }

    @Test
    @Limit("agwpe: One frame from a program or a modem")
    void aHeaderThatAnnouncesTooMuchEndsTheConnection() {
        program.send(AgwFrame.of(0, 'z', random(32 * 1024))).send('R').next('R');
        Program patient = announce('D', 16 << 20);

        assertEquals(
                "not AGWPE: a header announces 32769 bytes; the limit is 32768",
                announce('z', 32 * 1024 + 1).socket.awaitClose().detail());
        assertTrue(announce('D', (16 << 20) + 1).socket.awaitClose().detail().endsWith("the limit is 16777216"));
        assertTrue(patient.socket.connection().isOpen());
    }

    @Test
    @Limit({"agwpe: One program's UI and raw frames in a port's queue", "agwpe: One program's UI and raw frames waiting"
    })
    void aFloodOfUiFramesKeepsNobodyElseWaitingLongAndOutlivesItsProgram() {
        List<RadioChannel.Sent> onAir = bench.air.record();
        IntStream.range(0, 400).forEach(i -> program.send('M', APP, "CQ", Bytes.latin1((1000 + i) + "x".repeat(236))));
        Bytes queued = program.send('y').next('y').data();
        long refused = bench.counter("frames not sent");
        assertEquals(AgwFrame.u32(400 - refused), queued);
        assertEquals(Unproto.MAX_WAITING / (256 + 32), 400 - refused - bench.vhf.queued(), 1);
        program.socket.close();
        bench.world.runFor(Duration.ofSeconds(5));
        bench.upgrade();

        bench.program().send('M', "N0APP-2", "URGENT").socket.close();
        bench.world.runUntil(
                Unproto.HEAD_START.plusSeconds(1),
                () -> onAir.removeIf(sent -> sent.frame().destination().base().equals("URGENT")));

        bench.world.runUntil(() -> bench.counter("clients") == 0 && bench.vhf.queued() == 0);
        bench.world.runFor(Duration.ofSeconds(1));
        assertEquals(
                IntStream.range(0, (int) (400 - refused))
                        .mapToObj(i -> (1000 + i) + "x".repeat(236))
                        .toList(),
                onAir.stream()
                        .map(sent -> sent.frame().uiInformation().toLatin1())
                        .toList());
    }

    private Program announce(char kind, int length) {
        Program liar = bench.programAt("127.0.0.1");
        liar.socket.send(Bytes.join(List.of(
                AgwFrame.of(0, kind, Bytes.EMPTY).encode().slice(0, 28), AgwFrame.u32(length), AgwFrame.u32(0))));
        return liar;
    }
}

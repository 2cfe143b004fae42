package radio.trellis.dstar.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radio.trellis.dstar.internal.control.Ticket;
import radio.trellis.dstar.internal.osgi.DstarCheck;
import radio.trellis.dstar.internal.reflector.ReflectorSettings;
import radio.trellis.dstar.internal.stream.Streams;
import radio.trellis.dstar.internal.wire.Addresses;
import radio.trellis.dstar.internal.wire.Calls;
import radio.trellis.dstar.internal.wire.Dsvt;
import radio.trellis.dstar.internal.wire.Header;
import radio.trellis.dstar.internal.wire.Voice;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** Two federated reflectors: west has the gateways N0AAA and N0BBB, and east has N0CCC. */
class NetworkTest {
    private static final List<Voice> SPEECH = Script.speech(30);

    private final Simulation world = new Simulation(2);
    private final Hilltop a = new Hilltop(world, "N0AAA", 21000);
    private final Hilltop b = new Hilltop(world, "N0BBB", 22000);
    private final Hilltop c = new Hilltop(world, "N0CCC", 23000);

    private record Federation(Hub west, Hub east) {}

    private Federation federation(String mode) throws IOException {
        Hub west = new Hub(world, "N0WEST", 30100, mode);
        Hub east = new Hub(world, "N0EAST", 30200, mode);
        west.federateWith(east);
        west.enrol(a);
        west.enrol(b);
        east.enrol(c);
        return new Federation(west, east);
    }

    private void assertReaches(Hilltop from, String urCall, Hilltop... hearers) {
        from.talk("Q1ONE", urCall);
        for (Hilltop hill : List.of(a, b, c)) {
            assertEquals(
                    List.of(hearers).contains(hill) ? SPEECH : List.of(),
                    hill.b.takeVoice(),
                    hill.node.call() + " after a call to " + urCall);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {ReflectorSettings.CENTRALISED, ReflectorSettings.DECENTRALISED})
    void roamingAnAddressChangeRevocationAndTheLossOfAReflector(String mode) throws IOException {
        Federation both = federation(mode);
        assertReaches(a, "Q2TWO");
        b.talk("Q2TWO", Calls.CQ);
        assertReaches(a, "Q2TWO", b);
        assertEquals(mode.equals(ReflectorSettings.CENTRALISED), both.west().counter("frames received") > 0);

        c.talk("Q2TWO", Calls.CQ);
        assertFalse(both.west().directory().contains("Q2TWO"));
        assertReaches(a, "Q2TWO", c);
        assertReaches(c, "/N0AAA B", a);

        c.start(Map.of("voiceListen", "23900"));
        world.runFor(Duration.ofSeconds(15));
        assertReaches(a, "Q2TWO", c);
        assertReaches(c, "/N0BBB B", b);

        assertReaches(b, "/N0AAA B", a);
        both.west().revoke("N0BBB");
        assertReaches(b, "/N0AAA B");
        assertReaches(a, "/N0BBB B");
        assertReaches(c, "/N0BBB B");
        assertTrue(b.links().contains("refused: unknown callsign or wrong ticket"), b.links());

        assertReaches(a, "Q2TWO", c);
        both.west().fail();
        world.runFor(Duration.ofMinutes(2));
        assertReaches(a, "Q2TWO", mode.equals(ReflectorSettings.CENTRALISED) ? new Hilltop[0] : new Hilltop[] {c});

        both.west().restart();
        world.runFor(Duration.ofMinutes(2));
        assertReaches(a, "Q2TWO", c);
        assertReaches(c, "/N0AAA B", a);
    }

    @ParameterizedTest
    @ValueSource(strings = {ReflectorSettings.CENTRALISED, ReflectorSettings.DECENTRALISED})
    void everyNodeIsUpdatedDuringACallAndNoFrameIsLost(String mode) throws IOException {
        Federation both = federation(mode);
        List<Runnable> updates =
                List.of(() -> a.start(Map.of()), both.west()::update, both.east()::update, () -> c.start(Map.of()));
        a.b.talk(a.header('B', "Q1ONE", "/N0CCC B"), 100, frame -> {
            if (frame % 25 == 10) {
                updates.get(frame / 25).run();
            }
        });
        assertEquals(Script.speech(100), c.b.takeVoice());
        world.runFor(Duration.ofSeconds(10));
        assertTrue(a.links().contains("registered"), a.links());
        assertReaches(b, "/N0CCC B", c);
    }

    @Test
    void gatewaysCarryOnFromAnExpiredCacheWhileEveryReflectorIsDown() throws IOException {
        Federation both = federation(ReflectorSettings.DECENTRALISED);
        assertReaches(a, "/N0CCC B", c);
        assertReaches(a, "/N0CCC B", c);
        assertEquals(1, a.counter("queries"));
        both.west().fail();
        both.east().fail();
        world.runFor(Duration.ofHours(2));
        assertReaches(a, "/N0CCC B", c);
        assertReaches(c, "/N0AAA B", a);
    }

    @Test
    void aCachedAnswerExpiresAndMembersLogInAgain() throws IOException {
        Hub hub = new Hub(world, "N0WEST", 30100, ReflectorSettings.DECENTRALISED);
        hub.change("reauthenticate", 60_000L);
        a.start(Map.of("cacheTime", 30_000L));
        hub.enrol(a);
        hub.enrol(b);
        assertReaches(a, "/N0BBB B", b);
        world.runFor(Duration.ofSeconds(70));
        assertReaches(a, "/N0BBB B", b);
        assertEquals(2, a.counter("queries"));
        assertEquals(4, hub.counter("logins"));
    }

    @Test
    void aRoomReachesItsMembersAndOutlivesAnUpdate() throws IOException {
        Hub hub = new Hub(world, "N0WEST", 30100, ReflectorSettings.CENTRALISED);
        List.of(a, b, c).forEach(hub::enrol);
        a.talk("Q1ONE", "N0WESTAL");
        b.talk("Q2TWO", "N0WESTAL");
        b.c.talk(b.header('C', "Q2TWO", "N0WESTAL"), 1, frame -> {});
        c.talk("Q3THR", "N0WESTZL");
        assertEquals("Linked to N0WEST A", a.b.status());
        assertEquals("Refused by N0WEST Z", c.b.status());
        hub.update();
        assertReaches(a, Calls.CQ, b);
        assertEquals(SPEECH, b.c.takeVoice());
        b.talk("Q2TWO", "       U");
        assertReaches(a, Calls.CQ);
    }

    @Test
    void inARoomATalkerHearsNoneOfItsOwnFramesAndTheNextTalkerFromTheStart() throws IOException {
        Hub hub = new Hub(world, "N0WEST", 30100, ReflectorSettings.CENTRALISED);
        List.of(a, b).forEach(hill -> hub.enrol(hill).talk("Q1ONE", "N0WESTAL"));
        a.b.talk(a.header('B', "Q2AAA", Calls.CQ), 3, frame -> {});
        assertEquals(List.of(), a.b.pieces());
        b.b.talk(b.header('B', "Q3BBB", Calls.CQ), 30, frame -> {});
        assertEquals(
                List.of("Q3BBB   "), a.b.headers().stream().map(Header::myCall).toList());
        assertEquals(SPEECH, a.b.takeVoice());
        assertEquals(Script.speech(3), b.b.takeVoice());
    }

    @Test
    void aStepOfTheDateExpiresNoLoginAndNoCache() throws IOException {
        Federation both = federation(ReflectorSettings.DECENTRALISED);
        for (int days : new int[] {200, -400}) {
            a.b.talk(
                    a.header('B', "Q1ONE", "/N0CCC B"),
                    30,
                    frame -> world.stepWallClock(Duration.ofDays(frame == 9 ? days : 0)));
            assertEquals(SPEECH, c.b.takeVoice());
            world.runFor(Duration.ofMinutes(2));
        }
        assertEquals(List.of(1L, 2L), List.of(a.counter("queries"), both.west().counter("logins")));
    }

    @Test
    void aReflectorFederatesOnlyWithItsTicketAndInTheSameMode() throws IOException {
        Hub west = new Hub(world, "N0WEST", 30100, ReflectorSettings.DECENTRALISED);
        new Hub(world, "N0EAST", 30200, ReflectorSettings.CENTRALISED).federateWith(west);
        Ticket guess = new Ticket(west.fingerprint(), Ticket.random());
        west.ticketFor("N0STH", "reflector");
        new Hub(world, "N0STH", 30300, ReflectorSettings.DECENTRALISED)
                .change("peers", Hilltop.list(guess.text() + "@30100"));
        world.runFor(Duration.ofSeconds(3));
        assertEquals(0, west.counter("logins"));
        new Hub(world, "N0NRTH", 30400, ReflectorSettings.DECENTRALISED).federateWith(west);
        assertEquals(1, west.counter("logins"));
        assertEquals(
                List.of("peers: this is not a whole ticket as dstar:enrol prints it"),
                Checks.problems(new DstarCheck(), "[dstar-reflector]\npeers = 30100@" + guess.text()),
                "a misplaced ticket is not quoted");
    }

    @Test
    void aQueryGoesOnceRoundARingOfReflectors() throws IOException {
        Federation both = federation(ReflectorSettings.DECENTRALISED);
        Hub north = new Hub(world, "N0NRTH", 30300, ReflectorSettings.DECENTRALISED);
        north.federateWith(both.west());
        north.federateWith(both.east());
        assertReaches(a, "Q9NONE");
        assertEquals(1, a.counter("calls with no route"));
        assertEquals(
                2,
                Stream.of(north, both.west(), both.east())
                        .mapToLong(hub -> hub.counter("queries seen twice"))
                        .sum());
    }

    @Test
    void aGatewayRegistersOnlyWhatIsItsOwn() throws IOException {
        Hub hub = new Hub(world, "N0WEST", 30100, ReflectorSettings.CENTRALISED);
        hub.enrol(a);
        hub.join(b, hub.ticketFor("N0BBB", "B"));
        assertTrue(b.links().contains("enrolled only for modules B"), b.links());
        hub.join(c, hub.ticketFor("N0DDD", "BC"));
        assertTrue(c.links().contains("wrong ticket"), c.links());

        Visitor visitor = hub.visit("N0EEE", "B", 24000);
        visitor.say("HEARD", "Q8BAD   ", "N0AAA  B");
        visitor.socket.send(Dsvt.G2.header(7, a.header('B', "Q8BAD", Calls.CQ)), Addresses.parse("30100"));
        visitor.say("HEARD", "Q7GOOD  ", "N0EEE  B");
        assertTrue(hub.directory().contains("Q7GOOD"));
        assertFalse(
                Pattern.compile("Q8BAD|N0BBB|N0CCC|N0DDD")
                        .matcher(hub.directory())
                        .find(),
                hub.directory());
    }

    @Test
    void aGatewayWhoseAddressChangesUnderItMustLogInAgain() throws IOException {
        Hub hub = new Hub(world, "N0WEST", 30100, ReflectorSettings.DECENTRALISED);
        Visitor visitor = hub.visit("N0EEE", "B", 24000);
        visitor.moveTo(24001);
        world.runFor(Duration.ofSeconds(15));
        assertEquals(2, hub.counter("logins"));
        assertTrue(hub.directory().contains("127.0.0.1:24001"), hub.directory());
    }

    @Test
    void aGatewayKeepsItsSecretFromAnotherReflector() throws IOException {
        Hub hub = new Hub(world, "N0WEST", 30100, ReflectorSettings.DECENTRALISED);
        hub.join(a, new Ticket("0".repeat(64), hub.ticketFor("N0AAA", "BC").secret()));
        assertTrue(a.links().contains("not the reflector that issued the ticket"), a.links());
        assertEquals(0, hub.counter("logins"));
    }

    @Test
    void aQueryTooLongToPassOnCostsOnlyItsSenderTheLink() throws IOException {
        Federation both = federation(ReflectorSettings.DECENTRALISED);
        Visitor visitor = both.west().visit("N0EEE", "B", 24000);
        long logins = both.east().counter("logins");
        visitor.say("QUERY", "1", "X".repeat(240));
        world.runFor(Duration.ofSeconds(10));
        assertTrue(visitor.lines.contains("lost"));
        assertEquals(logins, both.east().counter("logins"));
    }

    @Test
    void strangersAreDroppedAndCounted() throws IOException {
        Hub hub = new Hub(world, "N0WEST", 30100, ReflectorSettings.DECENTRALISED);
        hub.enrol(a);
        Script stranger = new Script(world, 1, a.voicePort);
        stranger.send(Dsvt.G2.header(7, a.header('B', "Q8BAD", Calls.CQ).towards("N0AAA  B")));
        stranger.send(Dsvt.G2.voice(7, Script.frame(0)));
        assertEquals(List.of(), a.b.pieces());
        assertEquals(2, a.counter(Streams.STRANGERS));

        Terminal plainText = a.node.dial("tcp:127.0.0.1:30100");
        plainText.send("LOGIN 1 N0AAA secret B\n");
        plainText.awaitClose();
        Visitor visitor = hub.visit("N0EEE", "B", 24000);
        visitor.say("QUERY", "x".repeat(300));
        assertTrue(visitor.lines.contains("lost"));
    }
}

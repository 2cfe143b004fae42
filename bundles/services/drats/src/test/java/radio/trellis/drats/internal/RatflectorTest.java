package radio.trellis.drats.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.drats.internal.osgi.RatflectorCheck;
import radio.trellis.drats.internal.osgi.StationCheck;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Types;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Checks;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.ScriptedStation;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class RatflectorTest {
    private static final String ADDRESS = "127.0.0.1:9000";

    private final Simulation world = new Simulation(1);
    private final Path folder;
    private final Site site;

    RatflectorTest(@TempDir Path folder) {
        this.folder = folder;
        this.site = new Site(world, "N0NOD", folder);
    }

    @Test
    void aFrameGoesWhereItsDestinationWasHeardEvenAcrossAnUpgrade() {
        site.ratflector(Map.of()).start();
        Caller one = new Caller(site, "N0AAA");
        Caller two = new Caller(site, "N0BBB");
        Caller three = new Caller(site, "N0CCC");
        one.say("N0BBB", "anywhere");
        assertEquals(List.of("anywhere"), three.texts());

        Bytes wire = Classic.encode(new Ddt2Frame("N0BBB", "N0AAA", 1, 0, 0, Bytes.latin1("only you")));
        two.terminal.send(wire.slice(0, 20));
        world.runFor(Duration.ofSeconds(1));
        site.start();
        two.terminal.send(wire.slice(20));

        assertEquals(List.of("only you"), one.texts());
        assertEquals(List.of("anywhere"), two.texts());
        assertEquals(List.of(), three.texts());
    }

    @Test
    void nothingThatWouldStopDratsIsPassedOn() {
        site.drats(Map.of()).ratflector(Map.of()).start();
        Caller one = new Caller(site, "N0AAA");
        Caller two = new Caller(site, "N0BBB");
        one.terminal.send("[SOB][EOB][SOB]\"abc[EOB][SOB]x=[EOB]");
        one.send(Ddt2Frame.WARM_UP);
        one.send("CQCQCQ", Ddt2Frame.CHAT, Types.STATUS, 0, Bytes.EMPTY);
        one.send("N0BBB", Ddt2Frame.CONTROL, Types.OPENED, 0, Bytes.of(4));
        one.send("N0BBB", Ddt2Frame.RPC, Types.REQUEST, 1, Bytes.latin1("no separator"));
        one.send("N0BBB", Ddt2Frame.RPC, Types.REPLY, 1, Bytes.latin1("no value"));
        one.say("CQCQCQ", "sound");
        assertEquals(List.of("sound"), two.texts());
    }

    @Test
    void aByteThatIsNoTextIsPassedOnAndShownAsASubstituteUnderEveryLocale() throws MalformedException {
        site.drats(Map.of()).ratflector(Map.of()).start();
        Caller one = new Caller(site, "N0AAA");
        Caller two = new Caller(site, "N0BBB");
        Ddt2Frame chat = new Ddt2Frame("N0AAA", "CQCQCQ", Ddt2Frame.CHAT, Types.TEXT, 0, Bytes.of('i', 0x8D, 'I'));
        Locale usual = Locale.getDefault();
        try {
            for (String tag : List.of("und", "tr-TR", "ar-EG", "ja-JP")) {
                Locale.setDefault(Locale.forLanguageTag(tag));
                one.send(chat);
                assertEquals(List.of(chat), two.heard());
                assertEquals(List.of("D-RATS N0AAA>CQCQCQ chat: i\uFFFDI"), WireTest.monitor(Classic.encode(chat)));
            }
        } finally {
            Locale.setDefault(usual);
        }
        assertEquals(Collections.nCopies(4, "N0AAA: i\uFFFDI"), site.chat());
    }

    @Test
    void onlyAllowedAddressesGetInAndStayIn() {
        site.ratflector(Map.of("allow", Site.list("192.0.2.0/25"))).start();
        Function<String, Terminal> from = host -> Terminal.on(
                world,
                site.node
                        .scope()
                        .switchboard()
                        .offer(Address.parse("tcp:" + ADDRESS), Address.parse("tcp:" + host + ":5"))
                        .orElseThrow());
        from.apply("192.0.2.128").expect("500 Not allowed from this address");
        Terminal neighbour = from.apply("192.0.2.127");
        neighbour.expect("100 ");
        Caller local = new Caller(site, "N0AAA");

        site.ratflector(Map.of("allow", Site.list("192.0.2.1"))).start();
        neighbour.awaitClose();
        assertTrue(local.terminal.connection().isOpen());
        site.ratflector(Map.of("login", true)).start();
        local.terminal.awaitClose();
    }

    @Test
    @Limit("drats: Logins to the ratflector")
    void theLoginSurvivesAnUpgradeAndGuessingIsLimited() {
        site.ratflector(Map.of("login", true)).start();
        Terminal honest = site.node.dial("tcp:" + ADDRESS);
        honest.expect("101 ");
        honest.send("USER N0AAA\r\n");
        honest.expect("102 ");
        site.start();
        honest.send("PASS secret\r\n");
        honest.expect("200 Authorized\r\n");

        for (int i = 0; i < 6; i++) {
            Caller guesser = new Caller(site, "N0BAD");
            guesser.terminal.send("USER N0AAA\r\nPASS wrong\r\n");
            guesser.say("CQCQCQ", "let me in");
            guesser.terminal.expect(i < 5 ? "500 Not authorized" : "500 Too many tries");
            guesser.terminal.awaitClose();
        }
        Terminal talkative = new Caller(site, "N0LNG").terminal;
        talkative.send("x".repeat(513));
        talkative.expect("501 Line too long");
        new Caller(site, "N0IDL").terminal.expect("500 Too slow");
        site.start();
        assertEquals(Bytes.EMPTY, honest.drain());
        assertTrue(honest.connection().isOpen());
    }

    @Test
    void asAClientItLogsInOrSaysWhyNot() {
        site.drats(Map.of()).ratflector(Map.of("login", true)).start();
        Site client = new Site(world, "N0AAA", folder)
                .drats(Map.of("ratflector", ADDRESS, "ratflectorPassword", "wrong"))
                .start();
        world.runFor(Duration.ofMillis(500));
        assertTrue(client.call(Drats::links).toString().contains("it refused the login"));

        client.drats(Map.of("ratflector", ADDRESS, "ratflectorPassword", "secret"))
                .start();
        world.runFor(Duration.ofSeconds(5));
        assertEquals("N0NOD: Running Trellis 1.0", client.start().ping("N0NOD"));
    }

    @Test
    void anotherPluginJoinsWithNoGreetingOrLogin() {
        site.ratflector(Map.of()).start();
        Caller caller = new Caller(site, "N0AAA");
        Terminal plugin = site.node.dial("local:drats.client").awaitOpen();
        Ddt2Frame frame = new Ddt2Frame("N0BBB", "N0AAA", 1, 0, 0, Bytes.latin1("slow data"));
        plugin.send(Classic.encode(frame));
        assertEquals(List.of(frame), caller.heard());

        caller.say("N0BBB", "back");
        assertTrue(plugin.expect("back[EOB]").startsWith("[SOB]"));
    }

    @Test
    void aSerialRadioIsWarmedUpAndHeldBackByXoff() {
        Answerer device = site.node.listen("serial:/dev/radio?speed=9600");
        site.drats(Map.of("device", "/dev/radio")).start();
        Terminal radio = device.accept();
        world.settle();
        radio.send(Bytes.of(0x13));
        world.runFor(Duration.ofMillis(10));
        site.say("CQCQCQ", "held");
        world.runFor(Duration.ofSeconds(5));
        assertEquals(0, radio.receivedLength());

        Bytes wire = Classic.encode(new Ddt2Frame("N0AAA", "CQCQCQ", 1, 0, 0, Bytes.latin1("heard")));
        radio.send(wire.slice(0, 9).concat(Bytes.of(0x11)).concat(wire.slice(9)));
        world.runFor(Duration.ofMillis(400));
        assertEquals(0, radio.receivedLength());
        world.runFor(Duration.ofSeconds(1));
        assertTrue(radio.received().startsWith(Classic.encode(Ddt2Frame.WARM_UP)));
        assertTrue(radio.received().toLatin1().endsWith("held[EOB]"));
        assertEquals(List.of("N0NOD: held", "N0AAA: heard"), site.chat());
    }

    @Test
    void positionsPassToAndFromAprs() {
        RadioChannel channel = world.channel(1200);
        site.on(channel)
                .drats(Map.of("toAprs", Site.list("vhf"), "fromAprs", Site.list("vhf")))
                .ratflector(Map.of())
                .start();
        ScriptedStation tracker = channel.station();
        Caller caller = new Caller(site, "N0AAA");

        caller.terminal.send(Vectors.rows("gps").get(3).text("text").repeat(2));
        assertEquals(
                List.of("N0NOD>APRATS:}N0AAA>APRATS,DSTAR,N0NOD*:!4531.39N/12240.59W-Shelter 1"),
                tracker.listenFor(Duration.ofSeconds(9)).stream()
                        .map(frame -> Tnc2.format(frame).toLatin1())
                        .toList());
        assertTrue(site.call(Drats::stations).toString().contains("45.5231, -122.6765 /- Shelter 1"));

        tracker.sendUi("Q2CAR-9>APRS:=/5L!!<*e7> sT");
        world.runFor(Duration.ofSeconds(5));
        assertTrue(caller.texts().get(0).endsWith(",Q2CAR-9>APRATS,DSTAR*:!4930.00N/07245.00W>\r\n"));
    }

    @Test
    void badSectionsAreRejected() {
        assertEquals(
                1,
                Checks.problems(new RatflectorCheck(), "[ratflector]\nlisten = 0.0.0.0:9000")
                        .size());
        assertEquals(
                List.of(), Checks.problems(new RatflectorCheck(), "[ratflector]\nlisten = 0.0.0.0:9000\nlogin = yes"));
        assertEquals(
                3,
                Checks.problems(
                                new StationCheck(),
                                "[node]\ncall = AB0NOD-10\n[drats]\nports = vhf\nraw-ports = VHF\nposition = 95, 0")
                        .size());
    }
}

package radio.trellis.b2f.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.ax25.internal.Ax25Network;
import radio.trellis.ax25.internal.Ax25Settings;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.netrom.internal.NetromConfig;
import radio.trellis.netrom.internal.NetromNetwork;
import radio.trellis.netrom.internal.NetromSettings;
import radio.trellis.netrom.internal.RouteStore;
import radio.trellis.testkit.Configs;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** Both ends are nodes. The real peers are met in the tests of the assembled node. */
class BetweenNodesTest {
    private final Simulation world = new Simulation(1);

    private static RouteRule fbb(String peer, String mode, String... to) {
        return Station.route("fbb", peer, Station.address(peer), List.of(), Map.of("mode", mode), to)
                .withBulletins("@WW");
    }

    @Test
    void mailCrossesAChainOfBbsesInEveryModeAndGathersItsRoute() throws Exception {
        for (String mode : List.of("plain", "b", "b1", "b2")) {
            Simulation own = new Simulation(1);
            Station west = new Station(own, "N0AAA", fbb("N0BBB", mode, "@#TST"));
            Station middle = new Station(own, "N0BBB", fbb("N0AAA", mode), fbb("N0CCC", mode));
            Station east = new Station(own, "N0CCC", fbb("N0BBB", mode));
            Entry sent = west.post(Station.letter("N0USR", "N1ONE@N0CCC.#TST.USA.NOAM", "N1TWO@N0CCC.#TST.USA.NOAM")
                    .subject("Привет")
                    .body("Привет\n\nFF\n"));
            west.post(Station.letter("N0USR", "ALL@WW").type(Letter.Type.BULLETIN));
            own.runFor(Duration.ofMinutes(5));

            assertEquals("SENT SENT", west.states(sent), mode);
            for (String owner : List.of("N1ONE", "N1TWO")) {
                Letter letter = east.inbox(owner).get(0);
                assertEquals(List.of("Привет", "Привет\n\nFF\n"), List.of(letter.subject(), letter.body()), mode);
                assertEquals(
                        List.of("@:N0BBB.#TST.USA.NOAM", "@:N0AAA.#TST.USA.NOAM"),
                        letter.trace().stream()
                                .map(line -> line.split(" ", -1)[1])
                                .toList());
            }
            for (Station each : List.of(west, middle, east)) {
                assertEquals(1, each.mail.count(Folder.BULLETINS), mode);
            }
        }
    }

    @Test
    void whatFbbCannotCarryComesBackAndTextCannotEndAMessage() throws Exception {
        Station west = new Station(world, "N0AAA", fbb("N0BBB", "plain"));
        Station east = new Station(world, "N0BBB");
        Entry attached = west.post(Station.letter("N0USR", "N1ONE@N0BBB").attach("a.bin", Bytes.of(1)));
        west.post(Station.letter("SMTP:ann@example.org", "N1ONE@N0BBB")
                .subject("A\rB")
                .body("one\u001a\n/EX\ntwo\n"));
        world.runFor(Duration.ofMinutes(1));
        assertEquals("FAILED", west.states(attached));
        assertTrue(west.inbox("N0USR").get(0).body().contains("no attachments"));
        assertEquals(
                "From: SMTP:ann@example.org\n\none \n /EX\ntwo\n",
                east.inbox("N1ONE").get(0).body());
    }

    @Test
    void textIsKeptAndNeverBecomesAHeader() throws Exception {
        Station west = new Station(world, "N0AAA", Station.route("b2f", "N0BBB"));
        Station east = new Station(world, "N0BBB");
        Letter.Builder letter = Station.letter("N0USR", "N0BBB")
                .subject("Тест\r\nTo: N0BAD")
                .body("Привет €\n")
                .attach("../café\r\n.txt", Bytes.EMPTY)
                .attach("b", Bytes.latin1("\r\n"));
        west.post(letter);
        world.runFor(Duration.ofMinutes(1));
        Letter sent = letter.build();
        Letter got = east.inbox("N0BBB").get(0);
        assertEquals(
                List.of(sent.subject(), sent.body(), sent.attachments(), sent.to()),
                List.of(got.subject(), got.body(), got.attachments(), got.to()));
    }

    @Test
    void aSessionOnALossyChannelSurvivesUpgradesAtEveryPoint(@TempDir Path disk) throws Exception {
        RadioChannel channel = world.channel(1200).loss(0.15);
        Station west = new Station(
                world,
                Station.store("N0AAA").in(disk.resolve("west")),
                Map.of(),
                Station.route("b2f", "N0BBB", "ax25:vhf/N0BBB-10", List.of(), Map.of()));
        Station east = new Station(world, Station.store("N0BBB").in(disk.resolve("east")), Map.of("call", "N0BBB-10"));
        for (Station each : List.of(west, east)) {
            each.node.port("vhf", channel);
            each.node.start("ax25", scope -> new Ax25Network(scope, Ax25Settings.defaults()));
        }
        Entry back = east.post(Station.letter("N0BBB", "N0AAA").attach("back.bin", Station.noise(30_000)));
        Entry out = west.post(Station.letter("N0AAA", "N0BBB").attach("out.bin", Station.noise(20_000)));
        for (int step = 0; step < 5000 && !east.states(back).equals("READ"); step++) {
            world.runFor(Duration.ofSeconds(1));
            west.upgrade(step % 60 == 0);
            east.upgrade(step % 60 == 30);
        }
        assertEquals("SENT READ", west.states(out) + " " + east.states(back));
        assertEquals(
                Station.noise(20_000),
                east.inbox("N0BBB").get(0).attachments().get(0).content());
        assertEquals(
                Station.noise(30_000),
                west.inbox("N0AAA").get(0).attachments().get(0).content());
        assertEquals(1, west.node.counter("b2f", "calls made"));
    }

    @Test
    void mailCrossesNetRom() throws Exception {
        RadioChannel channel = world.channel(9600);
        Station west = new Station(world, "N0AAA", Station.route("b2f", "N0BBB", "netrom:RMS", List.of(), Map.of()));
        Station east = new Station(world, Station.store("N0BBB"), Map.of("call", "N0BBB-10"));
        for (Station each : List.of(west, east)) {
            each.node.port("vhf", channel);
            each.node.start("ax25", scope -> new Ax25Network(scope, Ax25Settings.defaults()));
            String[] applications = each.equals(east) ? new String[] {"RMS:N0BBB-10"} : new String[0];
            NetromSettings settings = NetromSettings.of(
                    each.node.call(),
                    "X" + each.node.call(),
                    Configs.of(
                            NetromConfig.class,
                            Map.of("ports", new String[] {"vhf:192"}, "applications", applications)));
            each.node.start("netrom", scope -> new NetromNetwork(scope, settings, new NoRoutes(), port -> 256));
        }
        east.post(Station.letter("N0BBB", "N0AAA").attach("back.bin", Station.noise(3000)));
        west.post(Station.letter("N0AAA", "N0BBB").attach("out.bin", Station.noise(2000)));
        world.runUntil(() -> !west.inbox("N0AAA").isEmpty());
        assertEquals(
                Station.noise(2000),
                east.inbox("N0BBB").get(0).attachments().get(0).content());
        assertEquals(
                Station.noise(3000),
                west.inbox("N0AAA").get(0).attachments().get(0).content());
    }

    private static final class NoRoutes implements RouteStore {
        @Override
        public String load() {
            return "";
        }

        @Override
        public void save(String routes) {}
    }

    @Test
    void aTelnetCallSurvivesAnUpgradeAfterEveryByte() {
        Station station = new Station(world, "N0NOD");
        station.passwords.put("N0AAA", "secret");
        Terminal fbb = station.node.dial(Station.address("N0NOD"));
        String call = "N0AAA\r\nsecret\r\n[FBB-7.0.11-FHM$]\r\nFB P N0AAA N0NOD N0BBB 1_N0AAA 9\r\nF>\r\n"
                + "Title\r\n\u00ff\u00ff text\r\n\u001a\r\nFQ\r";
        for (char each : call.toCharArray()) {
            fbb.send(String.valueOf(each));
            world.settle();
            station.upgrade(false);
        }
        fbb.expect("FS +\rFF\r");
        assertEquals("\u00ff text\n", station.inbox("N0BBB").get(0).body());
    }
}

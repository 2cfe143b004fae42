package radio.trellis.transfer.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.service.Running;
import radio.trellis.roundtable.internal.Roundtable;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.transfer.internal.term.Screen;
import radio.trellis.transfer.internal.term.Term;

class TermTest {
    private static final int MEMBERS = 20;
    private static final int LINES = 60;
    private static final Callsign SERVER = Callsign.parse("N0NOD-6");

    static final class User implements Screen {
        final List<String> shown = new ArrayList<>();
        final Running<Term> term;
        boolean ended;

        User(SimulatedNode node, String address, boolean rtp, Path folder) {
            Term.Setup setup =
                    new Term.Setup(Address.parse(address), node.call(), rtp, folder, folder.resolve("partials"));
            term = node.startApplication("term", scope -> new Term(scope, setup, this));
        }

        void type(String line) {
            term.run(running -> running.type(line, () -> {}));
        }

        boolean saw(String text) {
            return shown.stream().anyMatch(line -> line.contains(text));
        }

        List<String> netLines() {
            return shown.stream()
                    .filter(line -> line.matches("Q2\\w+ \\d+: .*"))
                    .toList();
        }

        @Override
        public void show(String line) {
            shown.add(line);
        }

        @Override
        public void ended(Optional<String> failure) {
            ended = true;
        }
    }

    /** A server and its members on one 1200 bit/s channel. */
    static final class Net {
        final Simulation world = new Simulation(5);
        final RadioChannel channel = world.channel(1200);
        final List<RadioChannel.Sent> air = channel.record();
        final SimulatedNode hill = Network.station(world, "N0NOD", "vhf", channel);
        final List<User> users = new ArrayList<>();

        /** A server that is told of no port copies each line to each member. */
        Net(int members, String port) {
            var settings = new radio.trellis.roundtable.internal.Settings(SERVER, List.of(port), List.of());
            hill.start("roundtable", scope -> new Roundtable(scope, settings));
            for (int i = 0; i < members; i++) {
                User user = new User(
                        Network.station(world, "Q2A" + (char) ('A' + i), "vhf", channel),
                        "ax25:vhf/N0NOD-6",
                        false,
                        Path.of(""));
                users.add(user);
                user.type("JOIN NET");
                world.runUntil(() -> user.saw("Joined"));
            }
        }

        /** Holds a net, and returns the airtime of every station, requests and acknowledgements included. */
        double seconds(Duration pace) {
            channel.loss(0.1);
            long before = airtime();
            for (int i = 0; i < LINES; i++) {
                users.get(i % users.size()).type("Report " + i + ": the shelter is open, with 40 beds and power");
                world.runFor(pace);
            }
            world.runUntil(() -> users.stream().allMatch(user -> user.netLines().size() >= LINES));
            for (User user : users) {
                assertEquals(users.get(0).netLines(), user.netLines());
            }
            assertEquals(
                    IntStream.rangeClosed(1, LINES)
                            .mapToObj(number -> number + ":")
                            .toList(),
                    users.get(0).netLines().stream()
                            .map(line -> line.split(" ", -1)[1])
                            .toList());
            return (airtime() - before) / 1e9;
        }

        private long airtime() {
            return air.stream()
                    .map(RadioChannel.Sent::sender)
                    .distinct()
                    .mapToLong(radio -> radio.timeOnAir().toNanos())
                    .sum();
        }
    }

    @Test
    void twentyMembersWithTenPercentLossGetEveryLineInUnderAThirdOfTheAirtime() {
        Net net = new Net(MEMBERS, "vhf");
        double shared = net.seconds(Duration.ofSeconds(20));
        double copied = new Net(MEMBERS, "none").seconds(Duration.ofSeconds(20));
        long requests = net.hill.counter("roundtable", "requests");
        System.out.printf("Airtime %.0f s against %.0f s, with %d requests%n", shared, copied, requests);
        assertTrue(shared < copied / 3, () -> shared + " s against " + copied + " s");
        assertTrue(requests > 0 && requests < 2 * LINES, () -> requests + " requests");
    }

    @Test
    void aLostLinkIsCalledAgainAndTheMissedLinesAreRecovered() {
        Net net = new Net(2, "vhf");
        User away = net.users.get(1);
        AtomicBoolean deaf = new AtomicBoolean(true);
        net.channel.drop(sent -> deaf.get()
                && (sent.frame().isUi() || sent.frame().source().base().equals("Q2AB")));
        net.users.get(0).type("while you were out");
        net.world.runUntil(Duration.ofHours(3), () -> away.saw("calling again"));
        deaf.set(false);
        net.world.runUntil(() -> away.saw("Q2AA 1: while you were out"));
        away.type("back");
        net.world.runUntil(() -> net.users.get(0).saw("Q2AB 2: back"));
    }

    @Test
    void aMemberOutOfEarshotCatchesUpAfterALostLink() {
        Net net = new Net(2, "none");
        User away = net.users.get(1);
        net.users.get(0).type("before");
        net.world.runUntil(() -> away.saw("1: before"));
        AtomicBoolean deaf = new AtomicBoolean(true);
        net.channel.drop(sent -> deaf.get() && sent.frame().header().contains("Q2AB"));
        net.users.get(0).type("while you were out");
        net.world.runUntil(Duration.ofHours(3), () -> away.saw("calling again"));
        deaf.set(false);
        net.world.runUntil(() -> away.saw("2: while"));
        assertEquals(List.of("Q2AA 1: before", "Q2AA 2: while you were out"), away.netLines());
    }

    @Test
    void movesFilesWithProgressAndReconnects(@TempDir Path folder) throws IOException {
        Network net = new Network(3, folder);
        Path up = net.west.create("up.bin", 30_000);
        for (int i = 0; i < 70; i++) {
            net.east.create("f" + i, 3000 + i);
        }
        User user = new User(net.west.node, Network.EAST.toString(), true, net.west.file(""));
        List.of("/list", "/send up.bin", "/get f7", "hello", "/delete f1").forEach(user::type);
        net.awaitReceived(10_000);
        net.east.restart();
        user.term.run(term -> term.finishAfter(Duration.ZERO));
        net.world.runUntil(() -> user.ended);
        assertEquals(-1, Files.mismatch(up, net.east.file("up.bin")));
        assertEquals(-1, Files.mismatch(net.east.file("f7"), net.west.file("f7")));
        assertEquals(
                70,
                user.shown.stream()
                        .filter(line -> line.matches("f\\d+ +30\\d\\d *"))
                        .count());
        for (String text :
                List.of("send up.bin [##########----------]", "calling again", "you may not delete", "up.bin: done")) {
            assertTrue(user.saw(text), () -> text + " is not in " + user.shown);
        }
    }
}

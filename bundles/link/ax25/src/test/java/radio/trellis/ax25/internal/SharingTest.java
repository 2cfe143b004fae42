package radio.trellis.ax25.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Radio;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

/** A good neighbour on a shared channel. */
class SharingTest {
    private static final int STATIONS = 10;

    @Test
    void tenStationsThatHearEachOtherShareTheChannel() {
        share(false);
    }

    @Test
    void tenStationsHiddenFromEachOtherNeitherCollapseNorStarve() {
        share(true);
    }

    @Test
    void aKeyboardUserIsServedBetweenTheBurstsOfBulkTransfers() {
        for (boolean hidden : List.of(false, true)) {
            for (boolean download : List.of(true, false)) {
                List<Double> waits = new ArrayList<>();
                double bulk = Goodput.median(11, seed -> typeBesideBulk(seed, hidden, download, waits));
                Collections.sort(waits);
                String what = (download ? "download" : "upload") + (hidden ? ", hidden" : "");
                Goodput.atMost(13, waits.get(waits.size() / 2), what + ", median seconds to a reply");
                Goodput.atMost(35, waits.get(waits.size() * 95 / 100), what + ", 95th percentile");
                Goodput.atMost(75, waits.get(waits.size() - 1), what + ", longest");
                Goodput.atLeast(60, bulk, what + ", bulk");
            }
        }
    }

    /** Adds the seconds that each line waited for its reply, and returns the goodput of the four transfers. */
    private static double typeBesideBulk(int seed, boolean hidden, boolean download, List<Double> waits) {
        Simulation world = new Simulation(seed);
        RadioChannel channel = world.channel(1200);
        Radio bulkRadio = channel.newRadio();
        Radio userRadio = channel.newRadio();
        if (hidden) {
            channel.hide(bulkRadio, userRadio);
        }
        Answerer hub = station(world, "N0HUB", channel.newRadio()).listen("call:N0HUB");
        SimulatedNode bulk = station(world, "Q1BBS", bulkRadio);
        List<Terminal> sinks = new ArrayList<>();
        for (int ssid = 1; ssid <= 4; ssid++) {
            Terminal caller = bulk.dial("ax25:N0HUB?from=Q1BBS-" + ssid);
            Terminal called = hub.accept();
            (download ? called : caller).send(Pair.random(1, 75_000));
            sinks.add(download ? caller : called);
        }
        Terminal user = station(world, "Q2USR", userRadio).dial("ax25:N0HUB").awaitOpen();
        Terminal prompt = hub.accept();
        for (int line = 0; line < 21; line++) {
            // One pause is long enough for the others to forget the user.
            world.runFor(Duration.ofMillis(line == 10 ? 240_000 : 20_000 + 1234 * line));
            long start = world.now();
            user.send("J\r");
            prompt.expect("J\r");
            prompt.send("Nobody heard\r");
            user.expect("heard\r");
            waits.add((world.now() - start) / 1e9);
        }
        return Goodput.percent(sinks.stream().mapToInt(Terminal::receivedLength).sum(), world.now(), channel);
    }

    private static void share(boolean hidden) {
        // With seed 4, a collision makes one hidden station's first answer late, which must not shorten its bursts for
        // good.
        for (int seed : List.of(2, 4)) {
            share(hidden, 1200, seed);
            share(hidden, 9600, seed);
        }
    }

    private static void share(boolean hidden, int bitrate, int seed) {
        Simulation world = new Simulation(seed);
        RadioChannel channel = world.channel(bitrate);
        SimulatedNode hub = station(world, "N0HUB", channel.newRadio());
        Answerer answerer = hub.listen("call:N0HUB");
        List<Radio> radios = new ArrayList<>();
        List<Terminal> senders = new ArrayList<>();
        List<Terminal> receivers = new ArrayList<>();
        for (int i = 0; i < STATIONS; i++) {
            Radio radio = channel.newRadio();
            if (hidden) {
                radios.forEach(other -> channel.hide(radio, other));
            }
            radios.add(radio);
            senders.add(
                    station(world, "Q" + i + "USR", radio).dial("ax25:N0HUB").awaitOpen());
            receivers.add(answerer.accept());
        }
        Duration time = Duration.ofMinutes(bitrate == 1200 ? 60 : 30);
        senders.forEach(sender -> sender.send(Pair.random(1, 400_000)));
        world.runFor(time);

        IntSummaryStatistics bytes =
                receivers.stream().mapToInt(Terminal::receivedLength).summaryStatistics();
        String what = (hidden ? "hidden, " : "in earshot, ") + bitrate + " bit/s, ";
        Goodput.atLeast(60, Goodput.percent(bytes.getSum(), time.toNanos(), channel), what + "total");
        Goodput.atLeast(hidden ? 75 : 50, 100 * bytes.getMin() / bytes.getAverage(), what + "least share, % of mean");
        Goodput.atLeast(
                STATIONS,
                senders.stream()
                        .filter(sender -> sender.closeReason().isEmpty())
                        .count(),
                what + "links up");
    }

    static SimulatedNode station(Simulation world, String call, Radio radio) {
        SimulatedNode node = world.node(call);
        node.port("vhf", call, radio.withPersistence(0.25, Duration.ofMillis(100)));
        Pair.start(node, Map.of());
        return node;
    }
}

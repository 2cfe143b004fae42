package radio.trellis.ax25.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Bytes;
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
    void maxTransmitHoldsOverAllLinksOfAPort() {
        for (int seconds : List.of(2, 5, 15)) {
            // Only ACKMODE shows that a TNC is being held back by frames that cannot be decoded.
            boolean lossy = seconds == 5;
            Pair pair = new Pair(
                    seconds, 1200, Map.of("maxTransmit", seconds * 1000), lossy ? Radio::withAckMode : radio -> {});
            // Nothing but ones is the worst case for bit stuffing.
            Bytes data = Bytes.hex("ff".repeat(3000));
            List<Terminal> ends = new ArrayList<>();
            for (int ssid = 1; ssid <= 6; ssid++) {
                ends.add(pair.a.dial("ax25:N0BBB?from=N0AAA-" + ssid));
                ends.add(pair.answerer.accept());
            }
            pair.channel.loss(lossy ? 0.1 : 0);
            ends.forEach(end -> end.send(data));
            ends.forEach(end -> assertEquals(data, end.read(data.length())));
            for (Radio radio : List.of(pair.radioA, pair.radioB)) {
                assertTrue(
                        radio.longestTransmission().toMillis() <= seconds * 1000L,
                        radio.longestTransmission() + " of " + seconds + " s");
                assertTrue(radio.longestTransmission().toMillis() > seconds * 500L);
            }
        }
    }

    @Test
    void aKeyboardUserIsServedBetweenTheBurstsOfBulkTransfers() {
        for (boolean hidden : List.of(false, true)) {
            for (boolean download : List.of(true, false)) {
                Simulation world = new Simulation(1);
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
                    (download ? called : caller).send(Pair.random(1, 200_000));
                    sinks.add(download ? caller : called);
                }
                Terminal user =
                        station(world, "Q2USR", userRadio).dial("ax25:N0HUB").awaitOpen();
                Terminal prompt = hub.accept();
                List<Double> waits = new ArrayList<>();
                for (int line = 0; line < 21; line++) {
                    world.runFor(Duration.ofMillis(20_000 + 1234 * line));
                    long start = world.now();
                    user.send("J\r");
                    prompt.expect("J\r");
                    prompt.send("Nobody heard\r");
                    user.expect("heard\r");
                    waits.add((world.now() - start) / 1e9);
                }
                Collections.sort(waits);
                String what = (download ? "download" : "upload") + (hidden ? ", hidden" : "");
                Goodput.atMost(15, waits.get(10), what + ", median seconds to a reply");
                Goodput.atMost(120, waits.get(20), what + ", longest");
                Goodput.atLeast(
                        50,
                        Goodput.percent(
                                sinks.stream()
                                        .mapToInt(Terminal::receivedLength)
                                        .sum(),
                                world.now(),
                                channel),
                        what + ", bulk");
            }
        }
    }

    private static void share(boolean hidden) {
        for (int seed = 1; seed <= 2; seed++) {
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
        Goodput.atLeast(50, 100 * bytes.getMin() / bytes.getAverage(), what + "least share, % of mean");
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

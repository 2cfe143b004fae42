package radio.trellis.benchmarks;

import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Pat;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;

/**
 * Kills the node while one Pat leaves mail and another collects it. The first never sends again what has been
 * acknowledged, so every message must in the end be in the store once, and have reached the second whole.
 */
final class Crashes {
    private static final int WAITING_MESSAGES = 15;
    private static final Pattern TRANSFER = Pattern.compile("FC EM|Exchange failed|Unable to");

    private final int port = Loopback.freePort();
    private final Random random;
    private final NodeProcess node;
    private final Pat sender;
    private final Pat collector;
    private final Map<String, String> bodies = new TreeMap<>();

    /** The span within which the kill comes. It follows how long an exchange takes on this machine. */
    private double spanMillis = 2000;

    Crashes(TestBed bed, long seed) {
        random = new Random(seed);
        node = bed.stoppedNode(
                "[node]\ncall = N0NOD\n[mail]\ncall = N0NOD-8\n[b2f]\nlisten = " + Loopback.address(port) + "\n");
        sender = Pat.debian(bed, "N0ANN");
        collector = Pat.debian(bed, "N0BOB");
    }

    void measure(int wanted, Results results) {
        int kills = 0;
        int starts = 0;
        int withNewReceipts = 0;
        for (; kills < wanted; starts++) {
            int before = sender.ids("sent").size();
            if (killDuringExchange()) {
                kills++;
                withNewReceipts += sender.ids("sent").size() > before ? 1 : 0;
                System.err.println("kill " + kills + ": " + sender.ids("sent").size() + " acknowledged");
            }
        }
        Set<String> acknowledged = sender.ids("sent");
        node.start();
        sender.exchange(port, "", "N0NOD");
        collector.exchange(port, "", "N0NOD");
        Map<String, String> collected = collector.messages("in");
        List<String> stored = Pattern.compile("CRASH\\d+")
                .matcher(node.shell("mail:list --count " + Math.min(10_000, 2 * bodies.size())))
                .results()
                .map(subject -> subject.group())
                .toList();
        long lost = bodies.keySet().stream()
                .filter(id -> !collected.getOrDefault(id, "").endsWith(bodies.get(id)) || !stored.contains(id))
                .count();
        int duplicated = stored.size() - Set.copyOf(stored).size();
        results.table(List.of(
                "Kills in mid-exchange",
                "Of those, after a receipt",
                "Kills too late",
                "Messages",
                "Acknowledged before the last kill",
                "Lost or damaged",
                "Duplicated"));
        results.row(
                Stream.of(kills, withNewReceipts, starts - kills, bodies.size(), acknowledged.size(), lost, duplicated)
                        .map(String::valueOf)
                        .toList());
        results.paragraph("mail:verify: " + node.shell("mail:verify").strip());
        if (lost > 0 || duplicated > 0) {
            throw new AssertionError("mail was lost or duplicated");
        }
    }

    /** Returns whether the kill cut an exchange short. */
    private boolean killDuringExchange() {
        for (int i = sender.ids("out").size(); i < WAITING_MESSAGES; i++) {
            queueMessage();
        }
        node.start();
        Unchecked.run(() -> Loopback.connect(port).close());
        List<Program> calls = List.of(sender.dial(port, "", "N0NOD"), collector.dial(port, "", "N0NOD"));
        calls.get(0).awaitOutput(TRANSFER);
        long delay = (long) (random.nextDouble() * spanMillis * 1000);
        Unchecked.get(() -> calls.get(0).process().waitFor(delay, TimeUnit.MICROSECONDS));
        node.close();
        calls.forEach(Program::awaitExit);
        boolean cut = calls.stream().anyMatch(call -> !call.output().contains("FQ"));
        boolean anyReceipt = sender.ids("out").size() < WAITING_MESSAGES;
        spanMillis *= !cut ? 0.7 : anyReceipt ? 1 : 1.1;
        return cut;
    }

    private void queueMessage() {
        String id = "CRASH" + bodies.size();
        String body = random.longs(1 + random.nextInt(400))
                .mapToObj(Long::toHexString)
                .collect(Collectors.joining("\r\n"));
        bodies.put(id, body);
        String message = "Mid: " + id + "\r\nBody: " + body.length() + "\r\nDate: 2026/01/02 03:04\r\nFrom: N0ANN\r\n"
                + "Subject: " + id + "\r\nTo: N0BOB\r\nType: Private\r\n\r\n" + body;
        Unchecked.run(() -> Files.writeString(sender.folder("out").resolve(id + ".b2f"), message));
    }
}

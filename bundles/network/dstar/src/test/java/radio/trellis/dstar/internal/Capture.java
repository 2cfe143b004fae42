package radio.trellis.dstar.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import radio.trellis.api.common.Bytes;
import radio.trellis.testkit.Simulation;

/** A capture of real programs: see the README beside them. */
record Capture(List<Datagram> datagrams) {
    record Datagram(Duration at, String from, String to, Bytes bytes) {}

    static Capture load(String name) throws IOException {
        return new Capture(Files.readAllLines(Path.of("src/test/resources/captures", name + ".txt")).stream()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> line.split(" ", -1))
                .map(words -> new Datagram(
                        Duration.ofMillis(Long.parseLong(words[0].replace(".", ""))),
                        words[1],
                        words[2],
                        Bytes.hex(words[3])))
                .toList());
    }

    /** Plays, at their times, the datagrams that went to one program. */
    void replay(Simulation world, String program, Map<String, Script> senders) {
        long start = world.now();
        for (Datagram datagram : datagrams) {
            Script sender = senders.get(datagram.from());
            if (sender != null && datagram.to().startsWith(program)) {
                world.runFor(Duration.ofNanos(Math.max(0, start + datagram.at().toNanos() - world.now())));
                sender.send(datagram.bytes());
            }
        }
    }

    List<Bytes> between(String from, String to) {
        return datagrams.stream()
                .filter(datagram ->
                        datagram.from().startsWith(from) && datagram.to().startsWith(to))
                .map(Datagram::bytes)
                .toList();
    }
}

package radio.trellis.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;
import radio.trellis.b2f.internal.lzhuf.Lzhuf;
import radio.trellis.b2f.internal.wire.Input;
import radio.trellis.b2f.internal.wire.Mode;
import radio.trellis.b2f.internal.wire.TransferReader;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.Pat;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;

/** LZHUF's speed, and its size beside what Pat makes of the very same messages. */
final class Compression {
    private static final int LIMIT = 1 << 20;
    private static final int TIMED_BYTES = 2 << 20;

    private Compression() {}

    static void measure(TestBed bed, Results results) {
        Map<String, Bytes> samples = new LinkedHashMap<>();
        samples.put("A short note", Bytes.latin1("Shelter open. Need 40 cots and water by 1800.\r\n"));
        samples.put("Prose", file(Product.root().resolve("docs/architecture.md")));
        samples.put("XML", file(Product.root().resolve("pom.xml")));
        samples.put("A JAR, already compressed", file(Product.bundle("core")));
        samples.put(
                "Random digits",
                Bytes.of(new Random(1).ints(100_000, '0', '9' + 1).toArray()));
        results.table(List.of("Attachment", "Message, bytes", "Pat", "Trellis", "Compress, MB/s", "Expand, MB/s"));
        samples.forEach((name, sample) -> {
            Bytes pats = Unchecked.get(() -> compressedByPat(bed, sample));
            Bytes plain = Unchecked.get(() -> Lzhuf.expand(pats, true, LIMIT));
            Bytes ours = Lzhuf.compress(plain);
            results.row(List.of(
                    name,
                    Integer.toString(plain.length()),
                    Integer.toString(pats.length()),
                    Integer.toString(ours.length()),
                    speed(plain.length(), () -> Lzhuf.compress(plain)),
                    speed(plain.length(), () -> Lzhuf.expand(ours, true, LIMIT))));
            if (ours.length() > pats.length()) {
                throw new AssertionError(name + " is larger than Pat's");
            }
        });
    }

    private static Bytes file(Path path) {
        return Bytes.copyOf(Unchecked.get(() -> Files.readAllBytes(path)));
    }

    private static Bytes compressedByPat(TestBed bed, Bytes attachment) throws IOException, MalformedException {
        Pat pat = Pat.debian(bed, "N0ANN");
        pat.compose("Sample", attachment, "N0BOB");
        int port = Loopback.freePort();
        try (ServerSocket server = Loopback.listen(port)) {
            pat.dial(port, "", "N0NOD");
            Dialogue call = bed.add(Dialogue.over(server.accept()));
            call.send("Callsign :\r").expect("\r");
            call.send("Password :\r").expect("\r");
            call.send(Mode.B2.sid() + "\r>\r").expect("F> ");
            call.send("FS +\r").expect("\r");
            TransferReader reader = new TransferReader(Mode.B2, LIMIT, Bytes.EMPTY);
            Input input = new Input();
            while (!reader.read(input)) {
                input.add(call.read(1));
            }
            return reader.data();
        }
    }

    /** Plain bytes for each second of the thread's own processor time, after a round to warm up. */
    private static String speed(int length, Callable<Bytes> work) {
        int repeats = TIMED_BYTES / length + 1;
        long start = 0;
        for (int i = -repeats; i < repeats; i++) {
            start = i == 0 ? ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() : start;
            Unchecked.get(work);
        }
        long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
        return Results.format("%.1f", 1000.0 * length * repeats / nanos);
    }
}

package radio.trellis.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radio.trellis.api.common.Bytes;
import radio.trellis.suite.harness.EverySection;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Pat;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;

/** The most memory that a node with every section takes while mail programs and Winlink clients move large messages. */
final class MailLoad {
    private static final int ROUNDS = 3;
    private static final int ROOM_FOR_TEXT = 1000;
    private static final String LINE = "Shelter 12 (Приют) has 40 cots, water for three days, and no power.\r\n";

    private final TestBed bed;
    private final int callers;
    private final boolean text;
    private final Bytes file;
    private final Path folder;
    private final int smtp = Loopback.freePort();
    private final int pop3 = Loopback.freePort();
    private final int b2f = Loopback.freePort();
    private final NodeProcess node;
    private final List<Pat> pats;

    private MailLoad(TestBed bed, int maxSize, int callers, boolean text) {
        this.bed = bed;
        this.text = text;
        this.callers = callers;
        this.folder = bed.folder("mail");
        byte[] noise = new byte[maxSize - ROOM_FOR_TEXT];
        new Random(1).nextBytes(noise);
        this.file = Bytes.copyOf(noise);
        this.pats = IntStream.range(0, callers)
                .mapToObj(i -> Pat.debian(bed, "Q" + i + "PAT"))
                .toList();
        this.node = bed.node(EverySection.configuration()
                .replace("[mail]\n", "[mail]\nmax-size = " + maxSize + "\n")
                .replaceFirst("(?m)^smtp = .*", "smtp = " + Loopback.address(smtp))
                .replaceFirst("(?m)^pop3 = .*", "pop3 = " + Loopback.address(pop3))
                .replaceFirst("\\[b2f]\nlisten = .*", "[b2f]\nlisten = " + Loopback.address(b2f)));
    }

    static void measure(TestBed bed, Results results) {
        results.table(
                List.of("message, MiB", "e-mail holds", "callers of each kind", "RSS before, MiB", "highest RSS, MiB"));
        for (boolean text : List.of(false, true)) {
            results.row(new MailLoad(bed, 1 << 20, 7, text).run());
            results.row(new MailLoad(bed, 4 << 20, 2, text).run());
        }
    }

    private List<String> run() {
        String before = Footprint.residentMebibytes(node);
        Bytes content =
                text ? Bytes.utf8(LINE.repeat(file.length() / Bytes.utf8(LINE).length())) : file;
        String email = "From: N0USR@radio.invalid\r\nTo: N0USR@radio.invalid\r\nSubject: Large\r\n" + "Content-Type: "
                + (text ? "text/plain; charset=UTF-8" : "application/octet-stream")
                + "\r\nContent-Transfer-Encoding: base64\r\n\r\n"
                + Base64.getMimeEncoder().encodeToString(content.toArray()) + "\r\n";
        Unchecked.run(() -> Files.writeString(folder.resolve("large.eml"), email));
        Unchecked.run(() -> Loopback.connect(b2f).close());
        succeed(upload());
        for (int round = 0; round < ROUNDS; round++) {
            List<Program> calls = new ArrayList<>();
            for (int i = 0; i < callers; i++) {
                pats.get(i).compose("Large", file, "Q" + (i + 1) % callers + "PAT");
            }
            pats.forEach(pat -> calls.add(pat.dial(b2f, "", "N0NOD")));
            for (int i = 0; i < callers; i++) {
                calls.add(upload());
                calls.add(curl("--output", i + ".eml", "pop3://" + Loopback.address(pop3) + "/1"));
            }
            calls.forEach(MailLoad::succeed);
            for (int i = 0; i < callers; i++) {
                Path fetched = folder.resolve(i + ".eml");
                if (!Unchecked.get(() -> Files.readString(fetched)).equals(email)) {
                    throw new AssertionError("an e-mail came back changed");
                }
            }
        }
        collectWhatWasPutOff();
        String highest = Footprint.mebibytes(node, "VmHWM");
        node.stop();
        return List.of(
                Results.format("%.0f", file.length() / 1048576.0),
                text ? "text" : "a file",
                Integer.toString(callers),
                before,
                highest);
    }

    /** A busy node answers "later", so the clients call again, all at once, until every message has arrived. */
    private void collectWhatWasPutOff() {
        for (int calls = 0; pats.stream().anyMatch(pat -> pat.ids("in").size() < ROUNDS); calls++) {
            if (calls > 2 * ROUNDS * callers) {
                throw new AssertionError("some Winlink mail never arrived");
            }
            pats.stream().map(pat -> pat.dial(b2f, "", "N0NOD")).toList().forEach(MailLoad::succeed);
        }
        if (!pats.stream().allMatch(pat -> pat.hasReceived(file))) {
            throw new AssertionError("a Winlink message arrived changed");
        }
    }

    private Program upload() {
        return curl(
                "--mail-from",
                "N0USR@radio.invalid",
                "--mail-rcpt",
                "N0USR@radio.invalid",
                "--upload-file",
                "large.eml",
                "smtp://" + Loopback.address(smtp));
    }

    private Program curl(String... arguments) {
        Stream<String> common =
                Stream.of("--disable", "--silent", "--show-error", "--noproxy", "*", "--user", "N0USR:secret");
        return bed.debian(
                folder, "curl", Stream.concat(common, Stream.of(arguments)).toArray(String[]::new));
    }

    private static void succeed(Program call) {
        if (call.awaitExit() != 0) {
            throw new AssertionError("a call failed: " + call.output());
        }
    }
}

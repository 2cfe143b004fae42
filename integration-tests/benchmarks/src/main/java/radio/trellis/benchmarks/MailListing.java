package radio.trellis.benchmarks;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.mail.internal.PostOffice;
import radio.trellis.mail.internal.Settings;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;
import radio.trellis.testkit.Simulation;

/** How long a mailbox takes to list in a store of 10,000 messages and in one of 100,000. The two take turns. */
final class MailListing {
    private static final List<Integer> SIZES = List.of(10_000, 100_000);
    private static final int LISTED = 100;
    private static final int ROUNDS = 300;
    private static final MailAddress READER = MailAddress.parse("N0USR");

    private MailListing() {}

    static void measure(TestBed bed, Results results) {
        List<PostOffice> stores =
                SIZES.stream().map(size -> filled(bed.folder("mail"), size)).toList();
        List<List<Double>> times =
                SIZES.stream().<List<Double>>map(size -> new ArrayList<>()).toList();
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < stores.size(); i++) {
                long start = System.nanoTime();
                int listed = stores.get(i).list(Folder.inbox(READER), LISTED).size();
                times.get(i).add((System.nanoTime() - start) / 1e6);
                if (listed != LISTED) {
                    throw new AssertionError("listed " + listed + " messages");
                }
            }
        }
        stores.forEach(PostOffice::stop);
        results.table(List.of("messages in the store", "listing " + LISTED + ", median ms"));
        for (int i = 0; i < stores.size(); i++) {
            results.row(List.of(SIZES.get(i).toString(), Results.format("%.2f", new Samples(times.get(i)).median())));
        }
    }

    /** The reader's messages lie evenly among those of 500 other mailboxes. */
    private static PostOffice filled(Path folder, int size) {
        Settings settings = Settings.defaults(Callsign.parse("N0NOD-8")).in(folder);
        PostOffice office = new Simulation(1)
                .node("N0NOD")
                .startApplication("mail", scope -> new PostOffice(scope, settings))
                .call(started -> started);
        for (int i = 0; i < size; i++) {
            Letter letter = Letter.from(MailAddress.parse("Q2FAR"), Instant.EPOCH)
                    .to(i % (size / LISTED) == 0 ? READER : MailAddress.parse("Q" + i % 500 + "A"))
                    .subject("Message " + i)
                    .body("x".repeat(1000))
                    .build();
            Unchecked.get(() -> office.post(letter));
        }
        return office;
    }
}

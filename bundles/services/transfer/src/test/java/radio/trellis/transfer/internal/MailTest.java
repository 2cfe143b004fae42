package radio.trellis.transfer.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.mail.Delivery;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.Mail;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Route;
import radio.trellis.mail.internal.PostOffice;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.transfer.internal.rtp.Envelope;

class MailTest {
    static Mail open(Network.End end, RouteRule... routes) {
        var settings =
                radio.trellis.mail.internal.Settings.defaults(end.node.call().withSsid(8));
        Mail mail = end.node
                .startApplication("mail", scope -> new PostOffice(scope, settings, Directory.of(routes)))
                .call(office -> office);
        end.mail = Optional.of(mail);
        end.upgrade();
        return mail;
    }

    @Test
    void mailIsForwardedThroughAClearAndAnUpgradeAndShownOnlyToItsOwner(@TempDir Path folder)
            throws MailRefusedException, IOException, MalformedException {
        Network net = new Network(2, folder);
        Mail west = open(net.west, RouteRule.of(Route.of("east", "rtp", Callsign.parse("N0BBB"), Network.EAST), "*"));
        Mail east = open(net.east);
        Letter letter = Letter.from(MailAddress.parse("Q2ONE"), Instant.parse("2026-01-02T03:04:00Z"))
                .to(MailAddress.parse("Q2TWO@N0BBB"))
                .subject("Shelter list")
                .body("Caf\u00e9\n")
                .attach("list.bin", Bytes.latin1("\0\u00ff".repeat(15_000)))
                .build();
        Entry entry = west.post(letter).orElseThrow();
        net.awaitReceived(5000);
        net.disturb(true);
        net.awaitReceived(15_000);
        net.west.upgrade();
        net.world.runUntil(() ->
                west.find(entry.number()).orElseThrow().deliveries().get(0).status() == Delivery.Status.SENT);
        assertTrue(net.east.counter("bytes received") < 35_000);
        long number =
                east.list(Folder.inbox(MailAddress.parse("Q2TWO")), 9).get(0).number();

        for (String call : List.of("Q2TWO", "Q2BAD")) {
            net.west.service.call(
                    service -> service.fetch(Network.EAST.with("from", call), "mail/" + number, folder.resolve(call)));
        }
        assertTrue(net.finish().endsWith("there is no such message for you"), net.west::queue);
        Letter arrived = Envelope.decode(Bytes.copyOf(Files.readAllBytes(folder.resolve("Q2TWO"))))
                .letter();
        assertEquals(
                List.of(entry.id(), letter.body(), letter.attachments(), List.of(west.traceLine(entry))),
                List.of(arrived.id(), arrived.body(), arrived.attachments(), arrived.trace()));
    }

    @Test
    void mailThatIsOnlyRelayedKeepsItsOriginalBytesWhichCrossOnce(@TempDir Path folder) throws MailRefusedException {
        Network net = new Network(2, folder);
        Mail west = open(net.west, RouteRule.of(Route.of("east", "rtp", Callsign.parse("N0BBB"), Network.EAST), "*"));
        Mail east = open(net.east);
        String text = "Caf\u00e9 on the hill\r\n".repeat(200);
        String file = "\0\u00ff\r\n".repeat(2500);
        Bytes original =
                Bytes.latin1("Mid: AbC123\r\nX-Unknown:  \u008d kept\r\nBody: 3600\r\nFile: 10000 a.bin\r\n\r\n" + text
                        + "\r\n" + file + "\r\n");
        Entry entry = west.post(Letter.from(MailAddress.parse("Q2ONE"), Instant.parse("2026-01-02T03:04:00Z"))
                        .id("AbC123")
                        .to(MailAddress.parse("Q2TWO@N0BBB"))
                        .body(text)
                        .attach("a.bin", Bytes.latin1(file))
                        .original("b2f", original)
                        .build())
                .orElseThrow();
        net.world.runUntil(() -> status(west, entry) == Delivery.Status.SENT);
        long number =
                east.list(Folder.inbox(MailAddress.parse("Q2TWO")), 9).get(0).number();
        assertEquals(Optional.of(original), east.read(number).orElseThrow().originalIn("b2f"));
        assertTrue(net.east.counter("bytes received") < original.length() + 300);
    }

    private static Entry post(Mail mail) throws MailRefusedException {
        return mail.post(Letter.from(MailAddress.parse("Q2ONE"), Instant.parse("2026-01-02T03:04:00Z"))
                        .to(MailAddress.parse("Q2TWO@N0BBB"))
                        .subject("Water")
                        .body("Send water\n")
                        .build())
                .orElseThrow();
    }

    private static Delivery.Status status(Mail mail, Entry entry) {
        return mail.find(entry.number()).orElseThrow().deliveries().get(0).status();
    }

    @Test
    void aPeerThatDeniesThisStationFailsTheCallAndTheMailWaits(@TempDir Path folder) throws MailRefusedException {
        Network net = new Network(2, folder);
        Mail west = open(net.west, RouteRule.of(Route.of("east", "rtp", Callsign.parse("N0BBB"), Network.EAST), "*"));
        net.east.keys.put("mail", new String[] {"N0CCC"});
        open(net.east);
        Entry entry = post(west);
        net.world.runUntil(() -> west.routes().get(0).state().contains("you may not use mail here"));
        assertEquals(Delivery.Status.QUEUED, status(west, entry));

        net.east.keys.put("mail", new String[] {"N0AAA"});
        net.east.upgrade();
        net.world.runUntil(() -> status(west, entry) == Delivery.Status.SENT);
    }

    @Test
    void mailInterruptsAFileWhichThenGoesOn(@TempDir Path folder) throws MailRefusedException, IOException {
        Network net = new Network(2, folder);
        Mail west = open(net.west, RouteRule.of(Route.of("east", "rtp", Callsign.parse("N0BBB"), Network.EAST), "*"));
        open(net.east);
        Path file = net.west.create("map.bin", 100_000);
        net.send(file, "map.bin");
        net.awaitReceived(20_000);
        Entry entry = post(west);
        net.world.runUntil(() -> status(west, entry) == Delivery.Status.SENT);
        assertTrue(net.east.counter("bytes received") < 50_000);

        assertTrue(net.finish().endsWith("done"), net.west::queue);
        assertEquals(-1, Files.mismatch(file, net.east.file("map.bin")));
        assertTrue(net.east.counter("bytes received") < 105_000);
    }
}

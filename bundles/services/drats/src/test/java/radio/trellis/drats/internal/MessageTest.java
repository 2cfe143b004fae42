package radio.trellis.drats.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.MalformedException;
import radio.trellis.api.common.Zlib;
import radio.trellis.api.connection.Address;
import radio.trellis.api.mail.Attachment;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailAddress;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Route;
import radio.trellis.drats.internal.message.Form;
import radio.trellis.drats.internal.message.SavedForm;
import radio.trellis.drats.internal.message.Translator;
import radio.trellis.drats.internal.wire.Classic;
import radio.trellis.drats.internal.wire.Ddt2Frame;
import radio.trellis.drats.internal.wire.Job;
import radio.trellis.drats.internal.wire.Types;
import radio.trellis.mail.internal.route.RouteRule;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.RadioChannel;
import radio.trellis.testkit.Simulation;

class MessageTest {
    static final String RICH = "<xml><form id='ICS213'><title>General Message</title>"
            + "<field id='subject'><caption>Subject</caption><entry type='text'>Cots &amp;amp; water</entry></field>"
            + "<field id='p'><caption>Precedence</caption><entry type='choice'><choice>Routine</choice><choice set='y'>Priority</choice></entry></field>"
            + "<path><src>N0AAA</src><dst>WL2K:N0PAT</dst><mid>N0AAA.1.2</mid><e>N0AAA</e></path></form></xml>";

    private final Simulation world = new Simulation(1);
    private final RadioChannel channel = world.channel(9600);
    private final Translator translator = new Translator("N0NOD");
    private final Path folder;

    MessageTest(@TempDir Path folder) {
        this.folder = folder;
    }

    private Site site(String call, RouteRule... routes) {
        return new Site(world, call, folder)
                .on(channel)
                .withMail(routes)
                .drats(Map.of("ports", Site.list("vhf")))
                .start();
    }

    private static Letter.Builder letter(String from, String to) {
        return Letter.from(MailAddress.parse(from), Instant.EPOCH)
                .to(MailAddress.parse(to))
                .subject("Hello")
                .body("A < B & \u0001C\n");
    }

    private static String post(Site site, String to) {
        return site.station(own -> own.gateway().post(Form.email("Hello", "Text"), to));
    }

    private Letter toLetter(String xml) throws MalformedException {
        return translator
                .toLetter(Form.parse(Bytes.utf8(xml)), "N0AAA", Instant.EPOCH, 1000)
                .letter();
    }

    @Test
    void theOutboxEmptiesWhenTheStationIsHeardAndCcSurvives() throws MailRefusedException {
        Site gateway = site("N0NOD");
        Entry entry = gateway.mail()
                .post(letter("SMTP:ann@example.org", "N0BBB")
                        .cc(MailAddress.parse("WL2K:N0PAT"))
                        .attach("a.bin", Site.noise(9000))
                        .build())
                .orElseThrow();
        Site station = site("N0BBB");
        world.runFor(Duration.ofHours(1));
        assertEquals(0, gateway.counter("frames sent"));

        station.say("CQCQCQ", "back on the air");
        world.runFor(Duration.ofSeconds(6));
        assertEquals(0, station.mail().count(Folder.ALL));
        gateway.start();
        station.start();
        Letter letter = station.awaitLetter("N0BBB");
        world.runFor(Duration.ofMinutes(1));

        assertEquals("SMTP:ann@example.org", letter.from().toString());
        assertEquals("[WL2K:N0PAT]", letter.cc().toString());
        assertEquals("A < B & ?C\n", letter.body());
        assertEquals(List.of(new Attachment("a.bin", Site.noise(9000))), letter.attachments());
        assertEquals(0, station.mail().count(Folder.inbox(MailAddress.parse("N0PAT"))));
        assertFalse(gateway.mail().find(entry.number()).orElseThrow().isUnreadBy(MailAddress.parse("N0BBB")));
    }

    @Test
    void aRouteLeadsThroughAGatewayAndWaitsWhileItIsAway() {
        Route route = Route.of("gateway", "drats", Callsign.parse("N0NOD"), Address.local("unused"));
        Site field = site("N0AAA", RouteRule.of(route, "WL2K:*"));
        post(field, "WL2K:N0PAT");
        world.runFor(Duration.ofMinutes(6));
        assertEquals(1, field.mail().routes().get(0).queued());

        Letter letter = site("N0NOD").awaitLetter("N0PAT");
        assertEquals("[WL2K:N0PAT]", letter.to().toString());
        world.runUntil(() -> field.mail().routes().get(0).queued() == 0);
    }

    @Test
    void anExplicitPathIsFollowedThoughTheLastStationIsInRange() throws MalformedException {
        List<Site> sites =
                Stream.of("N0AAA", "N0HOP", "N0TWO", "N0END").map(this::site).toList();
        for (Site site : sites) {
            site.say("CQCQCQ", "here");
            world.runFor(Duration.ofSeconds(2));
        }
        post(sites.get(0), "N0HOP;N0TWO;N0END");

        Bytes xml = sites.get(3).awaitLetter("N0END").originalIn("drats-form").orElseThrow();
        assertTrue(xml.toLatin1().contains("<e>N0AAA</e><e>N0HOP</e><e>N0TWO</e>"), xml.toLatin1());
        assertEquals("N0AAA", Form.parse(xml).path("src"));
    }

    @Test
    void aRichFormCrossesAsTextWithItsXmlAndBecomesAFormAgain() throws MalformedException {
        Letter out = toLetter(RICH);
        assertEquals("Cots & water", out.subject());
        assertEquals("General Message\n\nSubject: Cots & water\nPrecedence: Priority\n", out.body());

        // Only what Winlink or e-mail would carry.
        Function<String, Form> arrive = body -> new Translator("N0FAR")
                .toForm(
                        letter("WL2K:N0AAA", "N0BBB")
                                .body(body)
                                .attach(
                                        out.attachments().get(0).name(),
                                        out.attachments().get(0).content())
                                .build(),
                        MailAddress.parse("N0BBB"),
                        "N0BBB");
        Form back = arrive.apply(out.body().replace("\n", " \r\n"));
        assertEquals(
                List.of("Priority", "", "N0BBB", "WL2K:N0AAA"),
                List.of(back.value("p"), back.value("_covering"), back.path("dst"), back.path("src")));
        assertEquals("Hello\n\nPlease act", arrive.apply("Please act").value("_covering"));
    }

    @Test
    void aFormIsStoredOnceAndABadOneIsNotAcknowledged() {
        Site site = new Site(world, "N0NOD", folder)
                .withMail()
                .drats(Map.of())
                .ratflector(Map.of())
                .start();
        Caller caller = new Caller(site, "N0AAA");
        Function<String, Ddt2Frame> upload =
                xml -> caller.upload("N0NOD", Types.NEW_FORM, "f", Zlib.deflate(Bytes.utf8(xml)))
                        .get(0);

        assertEquals(Bytes.of(1), upload.apply(RICH).body());
        assertEquals(Bytes.of(1), upload.apply(RICH).body());
        assertTrue(upload.apply(RICH.replace("WL2K:N0PAT", "no such!")).text().contains("not a mail address"));
        assertTrue(upload.apply(RICH.replace("<e>", "<e>N0NOD</e><e>")).text().contains("here before"));
        assertEquals(1, site.mail().count(Folder.ALL));
    }

    @Test
    void aMailCheckLogsInNowhereSaysSoAndSendsOnlyTheAskersOwnMail() throws MailRefusedException, MalformedException {
        Site site = new Site(world, "N0NOD", folder)
                .withMail()
                .drats(Map.of())
                .ratflector(Map.of())
                .start();
        Answerer server = site.node.listen("tcp:127.0.0.1:110");
        Caller asker = new Caller(site, "N0AAA");
        Caller bystander = new Caller(site, "N0BBB");
        Job check =
                new Job(Job.CHECK_MAIL, Map.of("host", "127.0.0.1", "port", "110", "user", "N0CCC", "pasw", "hunter2"));
        String said = "Your account was not checked: this node logs in nowhere. ";
        site.mail().post(letter("N0DDD", "N0CCC").build());
        assertEquals(Map.of("rc", "-1", "msg", said + "No mail waits here."), asker.ask("N0NOD", check));
        site.mail().post(letter("N0DDD", "N0AAA").build());
        assertEquals(
                said + "Sending the mail that waits here.",
                asker.ask("N0NOD", check).get("msg"));

        assertFalse(server.hasCaller());
        assertEquals(List.of(), bystander.heard());
        assertEquals(1, site.station(own -> own.transfers().list()).size());
        Bytes wire = Classic.encode(new Ddt2Frame("N0AAA", "N0NOD", Ddt2Frame.RPC, Types.REQUEST, 1, check.encode()));
        assertEquals(List.of("D-RATS N0AAA>N0NOD request 1 RPCCheckMail"), WireTest.monitor(wire));
    }

    @Test
    void aCcIsSentOnceAndNotAgainWhenTheFormIsForwarded() throws MalformedException {
        String xml =
                "<xml><form id='email'><title>E</title><field id='cc'><entry>N0CCC, ann@example.org</entry></field>"
                        + "<path><dst>N0BBB</dst></path></form></xml>";
        Translator.Posting first = translator.toLetter(Form.parse(Bytes.utf8(xml)), "N0AAA", Instant.EPOCH, 1000);
        assertEquals("[N0BBB, N0CCC, SMTP:ann@example.org]", first.envelope().toString());

        String copy = translator
                .toForm(first.letter(), MailAddress.parse("N0CCC"), "N0CCC")
                .toXml()
                .toLatin1();
        Translator far = new Translator("N0FAR");
        Translator.Posting relayed = far.toLetter(Form.parse(Bytes.utf8(copy)), "N0NOD", Instant.EPOCH, 1000);
        assertEquals("[N0CCC]", relayed.envelope().toString());
        assertEquals(first.letter().recipients(), relayed.letter().recipients());

        Form forwarded = Form.parse(Bytes.utf8(copy.replace("<dst>N0CCC", "<dst>N0NEW")));
        assertEquals(
                "[N0NEW]",
                far.toLetter(forwarded, "N0CCC", Instant.EPOCH, 1000)
                        .letter()
                        .recipients()
                        .toString());
    }

    @Test
    void aStationListsAndFetchesOnlyItsOwnMail() throws MailRefusedException {
        Site gateway = site("N0NOD");
        Site station = site("N0BBB");
        gateway.mail().post(letter("N0AAA", "N0CCC").build());
        gateway.mail().post(letter("N0AAA", "ALL").type(Letter.Type.BULLETIN).build());
        Function<Job, Map<String, String>> ask = job -> station.await(station.station(own -> own.ask("N0NOD", job)));

        assertEquals(Set.of("2"), ask.apply(new Job(Job.LIST_FORMS, Map.of())).keySet());
        assertEquals(
                "Form not found",
                ask.apply(new Job(Job.PULL_FORM, Map.of("fn", "1"))).get("rc"));

        assertEquals("OK", ask.apply(new Job(Job.PULL_FORM, Map.of("fn", "2"))).get("rc"));
        assertEquals("Hello", station.awaitLetter("N0BBB").subject());
    }

    @Test
    void xmlHasNoEntities() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret"), "secret");
        for (String xml : List.of(
                "<!DOCTYPE xml [<!ENTITY e SYSTEM '" + secret.toUri() + "'>]>" + RICH.replace("Cots", "&e;"),
                "<!DOCTYPE xml [<!ENTITY e 'x'>]>" + RICH,
                "<xml/>")) {
            assertThrows(MalformedException.class, () -> toLetter(xml));
        }
    }

    @Test
    void xmlThatCouldNotBeWrittenAgainIsNoForm() throws MalformedException {
        String xml = RICH.replace("<title>", "<title undeclared:prefix='1'>");
        assertThrows(MalformedException.class, () -> toLetter(xml));

        Letter letter = letter("SMTP:ann@example.org", "N0BBB")
                .attach(Translator.ATTACHED_FORM, Bytes.utf8(xml))
                .build();
        Bytes sent =
                translator.toForm(letter, MailAddress.parse("N0BBB"), "N0BBB").toXml();
        assertEquals("Hello", Form.parse(sent).value("subject"));
    }

    @Test
    void aStationWithABlankNameIsBadInput() {
        Site site = new Site(world, "N0NOD", folder)
                .withMail()
                .drats(Map.of())
                .ratflector(Map.of())
                .start();
        new Caller(site, " ").say("CQCQCQ", "from nobody");
        new Caller(site, "N0AAA").say("CQCQCQ", "from somebody");
        world.runFor(Duration.ofSeconds(1));
        assertEquals(List.of("N0AAA: from somebody"), site.chat());
    }

    @Test
    void aFormAsEditorsSaveItReadsAlike() throws MalformedException {
        String xml = "\r\n<?xml version='1.0' encoding='UTF-8'?>\r\n" + RICH.replace("Cots", "Café");
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16, StandardCharsets.ISO_8859_1)) {
            SavedForm saved = SavedForm.read(Bytes.copyOf(xml.getBytes(charset)));
            assertEquals("Café & water", saved.form().value("subject"));
            assertEquals(
                    charset.equals(StandardCharsets.ISO_8859_1), saved.warning().isPresent());
        }
    }

    @Test
    void aDeclaredCodePageIsUsedAndAGuessIsShown() throws MalformedException {
        Bytes cyrillic = Bytes.copyOf(RICH.replace("Cots", "Вода").getBytes(Charset.forName("windows-1251")));
        Function<String, Bytes> declared = name ->
                Bytes.latin1("<?xml version='1.0' encoding='" + name + "'?>").concat(cyrillic);
        SavedForm saved = SavedForm.read(declared.apply("Windows-1251"));
        assertEquals("Вода & water", saved.form().value("subject"));
        assertEquals(Optional.empty(), saved.warning());
        assertEquals(
                Optional.of(
                        "it is not UTF-8, so it was read as Windows-1252; if 'Âîäà' is wrong, save it as UTF-8 and send it again"),
                SavedForm.read(cyrillic).warning());
        assertEquals(
                "its encoding runes is unknown: save it as UTF-8",
                assertThrows(MalformedException.class, () -> SavedForm.read(declared.apply("runes")))
                        .getMessage());
    }
}

package radio.trellis.mail.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.mail.internal.Office.address;
import static radio.trellis.mail.internal.Office.letter;
import static radio.trellis.mail.internal.Office.route;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.mail.Entry;
import radio.trellis.api.mail.Exchange;
import radio.trellis.api.mail.Folder;
import radio.trellis.api.mail.Letter;
import radio.trellis.api.mail.MailRefusedException;
import radio.trellis.api.mail.Offer;
import radio.trellis.mail.internal.route.AddressPattern;
import radio.trellis.mail.internal.route.Directory;
import radio.trellis.mail.internal.route.RouteRule;

class RoutingTest {
    private static final RouteRule CMS = route("cms", "WL2K", "Q*", "WL2K:*", "SMTP:*");
    private static final RouteRule EAST =
            route("east", "N0EAS", "@NOAM", "06*@NTS*").withBulletins("@WW", "@USA");
    private static final RouteRule WEST = route("west", "N0WES", "@#TST").withBulletins("@WW");
    private static final RouteRule RELAY = route("relay", "RELAY", "SMTP:*@example.org");

    private final Office office = new Office(
            Office.settings(),
            new Directory(
                    List.of(CMS, EAST, WEST, RELAY),
                    Map.of(
                            "NET", List.of(address("Q2USR"), address("STAFF")),
                            "STAFF", List.of(address("NET"), address("Q2USR"), address("ann@example.org"))),
                    Set.of(Callsign.parse("Q2USR"))));

    @Test
    void theClosestPatternChoosesTheRoute() throws MailRefusedException {
        for (String row : List.of(
                "Q2FAR QUEUED cms",
                "Q2USR-3 WAITING",
                "N0USR WAITING",
                "WL2K:Q2USR QUEUED cms",
                "WL2K:ann@example.org QUEUED cms",
                "ann@example.org QUEUED relay",
                "ann@example.com QUEUED cms",
                "Q2FAR@N0NOD.#TST.USA.NOAM WAITING",
                "Q2FAR@N0BBS.#TST.USA.NOAM QUEUED west",
                "Q2FAR@N0BBS.#XYZ.USA.NOAM QUEUED east",
                "Q2FAR@N0EAS.#TST.USA.NOAM QUEUED east",
                "N0WES QUEUED west",
                "06111@NTSCT QUEUED east")) {
            String[] parts = row.split(" ", 2);
            assertEquals(List.of(parts[1]), office.states(office.post(letter("N0USR", parts[0]))), row);
        }
    }

    @Test
    void listsNestAndNameEachMemberOnce() throws MailRefusedException {
        assertEquals(List.of("WAITING", "QUEUED relay"), office.states(office.post(letter("N0USR", "NET"))));
        assertEquals(List.of(address("NET")), office.inbox("Q2USR").get(0).to());
    }

    @Test
    void aBulletinFloodsButNeverBack() throws MailRefusedException {
        Letter.Builder bulletin = letter("N0USR", "ALL@WW").type(Letter.Type.BULLETIN);
        assertEquals(List.of("QUEUED east", "QUEUED west"), office.states(office.post(bulletin)));
        assertEquals(List.of("QUEUED west"), office.states(receive("N0EAS", bulletin)));
        bulletin.trace("R:261220/0341Z 7@N0WES.#TST.USA.NOAM LinBPQ6.0.25");
        assertEquals(List.of(), office.states(receive("N0EAS", bulletin)));
        assertEquals(3, office.mail.count(Folder.BULLETINS));
        assertEquals(List.of(), office.caller("ALL").take(5));
    }

    @Test
    void aLoopIsStoppedAndItsSenderToldAtTheirOwnBbs() throws MailRefusedException {
        Entry looped = receive(
                "N0WES",
                letter("Q2FAR", "N0USR@N0BBS.USA.NOAM")
                        .trace("R:261220/0341Z @:N0NOD.#TST.USA.NOAM #:105 $:1_N0ORG")
                        .trace("R:261220/0340Z @:N0ORG.#TST.USA.NOAM #:1 [Testville] $:1_N0ORG"));
        assertEquals(List.of("FAILED"), office.states(looped));
        Offer notice = office.bbs("N0WES").take(5).get(0);
        assertEquals(List.of(address("Q2FAR@N0ORG.#TST.USA.NOAM")), notice.recipients());
    }

    @Test
    void copiesThatTheSourceDeliversAreNotSentAgain() throws MailRefusedException {
        Entry entry = receive(
                "WL2K", letter("Q2FAR", "Q2USR").cc(address("ann@example.org")).cc(address("Q2BBB")));
        assertEquals(List.of("WAITING", "DROPPED cms", "WAITING"), office.states(entry));
        office.mail.markRead(entry.number(), address("Q2USR"));
        office.world.runFor(Duration.ofDays(366));
        assertEquals(List.of(), office.mail.list(Folder.ALL, 5));
    }

    @Test
    void withNoRouteAWriterIsRefusedAndACallerGetsANotice() throws MailRefusedException {
        Office bare = new Office();
        assertFalse(bare.mail.canDeliver(address("ann@example.org")));
        assertEquals(
                "no route leads to SMTP:ann@example.org",
                assertThrows(MailRefusedException.class, () -> bare.post(letter("N0USR", "ann@example.org")))
                        .reason());
        Exchange caller = bare.caller("N0USR");
        Entry entry = caller.receive(letter("N0USR", "Q2USR", "ann@example.org").build())
                .orElseThrow();
        assertEquals(List.of("WAITING", "FAILED"), bare.states(entry));
        assertEquals("Undeliverable: Hello", caller.take(5).get(0).entry().subject());
    }

    @Test
    void trafficWithNoRouteWaitsForAnybodyToTakeIt() throws MailRefusedException {
        Entry entry = office.post(letter("N0USR", "99501@NTSAK").type(Letter.Type.TRAFFIC));
        assertEquals(List.of(entry), office.mail.list(Folder.TRAFFIC, 5));
        assertTrue(office.mail.remove(Folder.TRAFFIC, entry.number()));
        assertEquals(Optional.empty(), office.mail.find(entry.number()));
    }

    @Test
    void waitingMailFollowsAChangeOfRoutes() throws MailRefusedException {
        Entry entry = office.post(letter("N0USR", "Q2FAR", "ann@example.org", "N0AAA"));
        office.mail.use(Directory.of(route("other", "N0OTH", "SMTP:*", "N0*")));
        office.world.runFor(Duration.ofSeconds(5));
        assertEquals(List.of("WAITING", "QUEUED other", "QUEUED other"), office.states(entry));
    }

    @Test
    void mailThatArrivesWhileSectionsRestartIsSortedAsBefore() throws MailRefusedException {
        office.mail.use(Directory.of(CMS));
        assertTrue(office.mail.canDeliver(address("Q2FAR@N0EAS")));
        assertEquals(List.of("WAITING"), office.states(office.post(letter("N0USR", "Q2USR"))));
        assertEquals(List.of("WAITING", "QUEUED relay"), office.states(office.post(letter("N0USR", "NET"))));
        assertEquals(1, office.mail.routes().size());

        office.world.runFor(PostOffice.SETTLING_TIME.plusSeconds(1));
        assertFalse(office.mail.canDeliver(address("Q2FAR@N0EAS")));
        assertEquals(List.of("QUEUED cms"), office.states(office.post(letter("N0USR", "Q2USR"))));
    }

    @Test
    void givingUpTellsTheSenderButNeverAboutANotice() throws MailRefusedException {
        office.mail.carry("test", (route, exchange) -> exchange.fail("no answer"));
        Entry entry = office.post(letter("Q2FAR", "ann@example.org"));
        office.post(letter("N0USR", "ann@example.org").subject("Undeliverable: from another node"));
        office.world.runFor(Duration.ofDays(6));
        assertEquals(List.of("QUEUED relay"), office.states(entry));
        office.world.runFor(Duration.ofDays(2));
        assertEquals(List.of("FAILED relay"), office.states(entry));
        Entry notice = office.inbox("Q2FAR").get(0);
        office.world.runFor(Duration.ofDays(8));
        assertEquals(List.of("FAILED cms"), office.states(notice));
        assertEquals(3, office.mail.count(Folder.ALL));
    }

    @Property(seed = "1", tries = 300)
    void aPatternMatchesAsItsRegularExpressionDoes(@ForAll("patterns") String pattern, @ForAll("names") String name) {
        assertEquals(
                name.matches(pattern.replace("*", ".*").replace('?', '.')),
                AddressPattern.parse(pattern).score(address(name)) > AddressPattern.NO_MATCH);
    }

    @Provide
    Arbitrary<String> patterns() {
        return Arbitraries.strings().withChars("AB*?").ofMinLength(1).ofMaxLength(5);
    }

    @Provide
    Arbitrary<String> names() {
        return Arbitraries.strings().withChars("AB").ofMinLength(1).ofMaxLength(5);
    }

    private Entry receive(String from, Letter.Builder letter) throws MailRefusedException {
        Exchange exchange = office.bbs(from);
        Entry entry = exchange.receive(letter.build()).orElseThrow();
        exchange.finish();
        return entry;
    }
}

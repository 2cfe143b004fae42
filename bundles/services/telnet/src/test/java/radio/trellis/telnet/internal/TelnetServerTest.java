package radio.trellis.telnet.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.connection.Address;
import radio.trellis.api.connection.AllowList;
import radio.trellis.api.service.Running;
import radio.trellis.telnet.internal.user.Account;
import radio.trellis.telnet.internal.user.Directory;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.SimulatedNode;
import radio.trellis.testkit.Simulation;
import radio.trellis.testkit.Terminal;

class TelnetServerTest {
    private static final String WILL_ECHO = "\u00ff\u00fb\u0001";
    private static final String WONT_ECHO = "\u00ff\u00fc\u0001";

    private final Simulation world = new Simulation(1);
    private final SimulatedNode node = world.node("N0NOD");
    private final Answerer prompt = node.listen("local:prompt");
    private final Directory users = new Directory();
    private Settings settings = Settings.defaults();
    private Running<TelnetServer> running = start();

    TelnetServerTest() {
        users.add(new Account(Callsign.parse("N0USR"), "two words", 8));
    }

    @Test
    void logsInWithThePasswordHiddenAndTranslatesBothWays() {
        Terminal client = from("127.0.0.1");
        assertEquals("user:", client.expect(":"));
        client.send("\u00ff\u00fb\u001fn0usr-2\r\n");
        assertEquals("\u00ff\u00fe\u001f" + WILL_ECHO + "password:", client.expect(":"));
        client.send("\u00ff\u00fd\u0001two words\r\0ahead\r\n\u00ff\u00ff\n");
        Terminal session = prompt.accept();
        assertEquals("call:N0USR-2", session.connection().peer().toString());
        assertEquals("ahead\r\u00ff\r", session.expect("\u00ff\r"));
        session.send("one\r\u00fftwo\r");
        session.close();
        client.awaitClose();
        assertEquals(
                WONT_ECHO + "\r\none\r\n\u00ff\u00fftwo\r\n", client.drain().toLatin1());
        assertEquals(0, node.counter("telnet", "sessions"));
    }

    @Test
    void survivesAnUpgradeAfterEveryByte() {
        Terminal client = from("127.0.0.1");
        for (char next : "n0usr\r\n\u00ff\u00fd\u0001two words\r\n\u00ff\u00fa\u001f\0P\u00ff\u00f0hi\r\nbye\r\n"
                .toCharArray()) {
            client.send(String.valueOf(next));
            world.settle();
            upgrade();
        }
        Terminal session = prompt.accept();
        world.runFor(Duration.ofMinutes(5));
        assertEquals("hi\rbye\r", session.drain().toLatin1());
        assertEquals(
                "user:" + WILL_ECHO + "password:" + WONT_ECHO + "\r\n",
                client.drain().toLatin1());
        client.close();
        session.awaitClose();
    }

    @Test
    void guessingIsLimitedAcrossReconnectsAndUpgradesButSparesOtherHosts() {
        Terminal first = from("192.0.2.1");
        first.send("n0usr\nTwo words\nn0usr\n\nnot a call\nx\nn0usr\ntwo words\n");
        first.awaitClose();
        upgrade();
        Terminal second = from("192.0.2.1");
        second.send("n0usr\na\nq2who\ntwo words\nn0usr\ntwo words\n");
        second.expect("Too many failed logins");
        assertFalse(prompt.hasCaller());
        logIn("192.0.2.2");
        world.runFor(Duration.ofMinutes(1));
        logIn("192.0.2.1");
        assertEquals(6, node.counter("telnet", "failed logins"));
    }

    @Test
    void guessingFromManyHostsIsLimitedToo() {
        for (int host = 1; host <= 20; host++) {
            Terminal client = from("192.0.2." + host);
            client.send("n0usr\nguess\n");
            client.expect("Login incorrect");
        }
        Terminal late = from("192.0.2.99");
        late.send("n0usr\nguess\n");
        late.expect("Too many failed logins");
    }

    @Test
    void honestLoginsAtOnceAreNotLimited() {
        IntStream.range(0, 30).forEach(unused -> from("127.0.0.1").send("n0usr\ntwo words\n"));
        world.settle();
        assertEquals(30, node.counter("telnet", "logins"));
    }

    @Test
    void keepsToTheAllowListAndTheSessionLimit() {
        settings = new Settings(settings.listen(), AllowList.parse(List.of("192.0.2.0/28")), 1);
        upgrade();
        Terminal outsider = from("192.0.2.16");
        outsider.awaitClose();
        assertEquals(0, outsider.receivedLength());
        logIn("192.0.2.15");
        from("192.0.2.14").expect("too many connections");
    }

    @Test
    void dropsAClientThatNeverLogsIn() {
        Terminal client = from("127.0.0.1");
        client.send("x".repeat(500_000));
        client.expect("Login timed out");
        assertEquals(Duration.ofMinutes(1).toNanos(), world.now());
    }

    @Test
    void saysSoWhenThereIsNoPromptOrNoUser() {
        prompt.close();
        Terminal client = from("127.0.0.1");
        client.send("n0usr\ntwo words\n");
        client.expect("the node prompt is not running");
        users.all().forEach(users::remove);
        from("127.0.0.1").expect("user:add");
    }

    private void logIn(String host) {
        from(host).send("N0USR\r\ntwo words\r\n");
        prompt.accept();
    }

    /** A simulated socket: no real address is touched. */
    private Terminal from(String host) {
        Address peer = Address.tcp(new Endpoint(host, 40_000));
        return Terminal.on(
                world,
                node.scope()
                        .switchboard()
                        .offer(Address.tcp(settings.listen()), peer)
                        .orElseThrow());
    }

    private void upgrade() {
        running.close();
        running = start();
    }

    private Running<TelnetServer> start() {
        return node.startApplication("telnet", scope -> new TelnetServer(scope, settings, users));
    }
}

package radio.trellis.telnet.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Terminal;

class TelnetLimitsTest extends TelnetBench {
    @Test
    @Limit({"telnet: Failed logins from one address", "telnet: A login"})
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
    @Limit({"telnet: Failed logins for one callsign"})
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
    @Limit({"telnet: A login"})
    void dropsAClientThatNeverLogsIn() {
        Terminal client = from("127.0.0.1");
        client.send("x".repeat(500_000));
        client.expect("Login timed out");
        assertEquals(Duration.ofMinutes(1).toNanos(), world.now());
    }

    @Test
    @Limit("telnet: Clients from one address that have yet to log in")
    void oneAddressCannotFillTheServerWithIdlers() {
        IntStream.range(0, TelnetServer.MAX_LOGGING_IN_FROM_A_HOST)
                .forEach(i -> from("192.0.2.1").expect("user:"));

        from("192.0.2.1").expect("Sorry, too many connections");
        logIn("192.0.2.2");
    }

    @Test
    @Limit("telnet: A line of a login")
    void aLineIsCutAtItsLimit() {
        from("127.0.0.1").send(" ".repeat(507) + "n0usr\ntwo words\n");
        prompt.accept();

        Terminal late = from("127.0.0.1");
        late.send(" ".repeat(508) + "n0usr\ntwo words\n");
        late.expect("Login incorrect");
    }
}

package radio.trellis.telnet.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import radio.trellis.api.connection.AllowList;
import radio.trellis.testkit.Terminal;

class TelnetServerTest extends TelnetBench {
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
    void saysSoWhenThereIsNoPromptOrNoUser() {
        prompt.close();
        Terminal client = from("127.0.0.1");
        client.send("n0usr\ntwo words\n");
        client.expect("the node prompt is not running");
        users.all().forEach(users::remove);
        from("127.0.0.1").expect("user:add");
    }

    @Test
    void aSessionEndsWhenItsAddressIsTakenOffTheList() {
        Terminal outsider = from("192.0.2.16");
        outsider.send("n0usr\ntwo words\n");
        Terminal session = prompt.accept();
        logIn("192.0.2.15");

        settings = new Settings(settings.listen(), AllowList.parse(List.of("192.0.2.0/28")), 9);
        upgrade();

        assertEquals("not in the allow list", outsider.awaitClose().detail());
        session.awaitClose();
        assertEquals(1, node.counter("telnet", "sessions"));
    }
}

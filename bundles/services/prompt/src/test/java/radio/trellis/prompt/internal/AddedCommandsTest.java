package radio.trellis.prompt.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static radio.trellis.prompt.internal.Hill.NAME;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.admin.ServiceStatus;
import radio.trellis.api.common.Registration;
import radio.trellis.api.connection.Address;
import radio.trellis.api.prompt.PromptSession;
import radio.trellis.testkit.Answerer;
import radio.trellis.testkit.Terminal;

class AddedCommandsTest {
    private final Hill hill;
    private final Terminal user;

    AddedCommandsTest(@TempDir Path home) {
        hill = new Hill(home);
        user = hill.caller("Q2USR");
    }

    @Test
    void comeAndGoAndAnswerInOrder() {
        Registration weather =
                hill.add("WEATHER", (session, place) -> session.reply(List.of(place, "for " + session.caller())));
        assertEquals(
                NAME + "Two  Hills\rfor Q2USR\r" + NAME + "WEATHER: an example\r",
                hill.ask(user, "we Two  Hills \r? we"));
        weather.close();
        assertTrue(hill.ask(user, "weather").contains("Invalid command"));
    }

    @Test
    void oneThatThrowsIsBlamedOnItsOwnPlugin() {
        hill.world.allowFaults();
        hill.add("BOOM", (session, unused) -> {
            throw new IllegalStateException("broken");
        });
        assertTrue(hill.ask(user, "boom\rv").startsWith(NAME + "Sorry, BOOM failed\r" + NAME + "Version"));
        assertEquals(
                List.of("example"),
                hill.node.supervisor().services().stream()
                        .filter(service -> service.fault().isPresent())
                        .map(ServiceStatus::plugin)
                        .toList());
    }

    @Test
    void aTypingMistakeIsNoFault() {
        hill.add("SQUARE", (session, number) -> {
            throw new IllegalArgumentException(number + " is no number");
        });
        assertEquals(NAME + "x<0x07> is no number\r", hill.ask(user, "square x\7"));
    }

    @Test
    void canAnswerLaterEvenAfterAnUpgrade() {
        List<PromptSession> waiting = new ArrayList<>();
        hill.add("SLOW", (session, unused) -> waiting.add(session));
        hill.ask(user, "slow");
        hill.upgrade();
        waiting.get(0).reply("done");
        assertEquals(NAME + "done\r", user.expect("\r"));
    }

    @Test
    void canConnectTheStationWithWhatItTypedAhead() {
        Answerer chat = hill.node.listen("local:chat");
        hill.add("CHAT", (session, unused) -> session.connect(Address.local("chat")));
        assertEquals(NAME + "Connected to CHAT\r", hill.ask(user, "chat\r\nb"));
        assertEquals("b\r", chat.accept().expect("\r"));
    }

    @Test
    void aliasesRunAtTheCallersLevelAndCannotLoop() {
        hill.add("BBS", (session, rest) -> session.execute("c 2 n0bbs " + rest));
        hill.add("LOOP", (session, unused) -> session.execute("loop"));
        hill.add("ROOT", (session, unused) -> session.execute("sys ?"));
        assertEquals(NAME + "Sorry, that alias leads back to itself\r", hill.ask(user, "loop"));
        assertEquals(NAME + "Sorry, SYS needs level 255 - use LOGIN\r", hill.ask(user, "root"));
        user.send("bbs via n0dig\r");
        assertEquals("ax25:uhf/N0BBS?via=N0DIG", hill.nextCall().peer().toString());
    }

    @Test
    void sysSubcommandsAreForTheSysop() {
        hill.add("SYS NETROM", (session, rest) -> session.reply("did " + rest));
        assertTrue(hill.ask(user, "sys netrom broadcast").contains("needs level 255"));
        assertTrue(hill.ask(user, "netrom broadcast").contains("Invalid command"));
        assertTrue(hill.ask(hill.caller("N0SYS"), "sys ?").contains("needs level 255"));
        Terminal sysop = hill.node.dial("local:prompt?from=N0SYS");
        sysop.expect("\r");
        assertEquals(
                NAME + "Sysop commands\rSYS NETROM: an example\r" + NAME + "did broadcast\r",
                hill.ask(sysop, "sys ?\rsys ne broadcast"));
    }

    @Test
    void aLevelCountsWhenItsCommandIsAbbreviated() {
        hill.configure(Hill.settings(false, false, List.of(), List.of("c:20", "j:30", "mh:9")));
        assertEquals(NAME + "Sorry, CONNECT needs level 20 - use LOGIN\r", hill.ask(user, "connect 1 n0bbs"));
        assertEquals(NAME + "Sorry, MHEARD needs level 30 - use LOGIN\r", hill.ask(user, "mh"));
        assertTrue(hill.ask(user, "? j").contains("the stations heard"));
    }

    @Test
    void theSysopCanRaiseACommandsLevel() {
        hill.configure(Hill.settings(false, false, List.of(), List.of("connect:20")));
        assertEquals(NAME + "Sorry, CONNECT needs level 20 - use LOGIN\r", hill.ask(user, "c 1 n0bbs"));
        assertFalse(hill.ask(user, "?").contains("CONNECT"));
    }

    @Test
    void aLevelForNoCommandIsReportedUntilThereIsOne() {
        hill.configure(Hill.settings(false, false, List.of(), List.of("conect:20", "my-bbs:20", "?:1", "u:9")));
        hill.world.runFor(Prompt.SETTLING);
        assertEquals(
                List.of(
                        "command-levels names CONECT, MY-BBS, but the prompt has no such command, so that level protects nothing"),
                hill.troubles());

        hill.add("CONECT", (session, unused) -> {});
        Registration bbs = hill.add("MY-BBS", (session, unused) -> {});
        hill.world.runFor(Prompt.SETTLING);
        assertEquals(List.of(), hill.troubles());
        assertEquals(NAME + "Sorry, MY-BBS needs level 20 - use LOGIN\r", hill.ask(user, "my-bbs"));

        bbs.close();
        hill.world.runFor(Prompt.SETTLING);
        assertTrue(hill.troubles().get(0).contains("names MY-BBS, but"));
    }
}

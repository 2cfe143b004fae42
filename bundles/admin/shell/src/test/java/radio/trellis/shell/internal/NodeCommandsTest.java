package radio.trellis.shell.internal;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.connection.Address;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.frame.Tnc2;
import radio.trellis.shell.wire.ShellClient;
import radio.trellis.shell.wire.ShellClient.Result;

class NodeCommandsTest {
    private TestShell shell;
    private ShellClient client;

    @BeforeEach
    void start(@TempDir Path home) throws IOException {
        shell = new TestShell(home);
        client = shell.client();
    }

    @AfterEach
    void stop() throws Exception {
        shell.close();
    }

    @Test
    void sendPutsTheTextOnTheAirAsTyped() throws Exception {
        assertTrue(client.run("node:send vhf CQ hello").error().startsWith("not sent: port vhf is down"));
        BlockingQueue<Bytes> sent = new LinkedBlockingQueue<>();
        shell.plugin(scope ->
                scope.ports().attach("vhf", (frame, ticket) -> sent.add(frame)).up(""));

        assertEquals(
                0,
                client.run("node:send 1 APRS --via WIDE2-1 --from n0nod-7 \">at  50%\" 007")
                        .status());
        assertEquals(
                "N0NOD-7>APRS,WIDE2-1:>at  50% 007",
                Tnc2.format(Frame.decode(sent.take())).toLatin1());
        assertEquals(
                "N0CALL is a placeholder, and nothing is sent under it\n",
                client.run("node:send vhf CQ --from N0CALL").error());
    }

    @Test
    void heardAndStatusShowWhatTheNodeKnows() throws Exception {
        Bytes frame = Tnc2.parse(Bytes.latin1("Q2USR>CQ,Q3DIG*:hi")).encode();
        shell.plugin(scope -> {
            scope.ports().attach("vhf", (unused, ticket) -> {}).received(frame);
            scope.counter("widgets").add(3);
            scope.reportTrouble("out of widgets");
        });

        assertTrue(client.run("node:heard VHF").output().matches("(?s).*\nQ2USR +vhf +1 .* Q3DIG\n"));
        assertTrue(client.run("node:status")
                .output()
                .matches("(?s)Node +N0NOD\n.*\ntest +test +in trouble +widgets 3\n\ntest: out of widgets\n"));
    }

    @Test
    void connectTranslatesLineEndsAndDisarmsEscapes() throws IOException {
        answerAtBbs();
        assertEquals(
                new Result(0, "<0x1b>[2Jhello Q2USR\none\n007\n", "*** Connected to call:N0BBS\n*** Disconnected\n"),
                client.run("node:connect call:N0BBS?from=Q2USR | grep .", "one", "007\r", "bye"));
        assertEquals(
                new Result(1, "", "cannot connect to local:x: nothing on this node answers at local:x\n"),
                client.run("node:connect local:x"));
    }

    @Test
    void theEscapeLeavesTheRestOfTheInputToTheNextCommand() throws IOException {
        answerAtBbs();
        assertTrue(client.run("node:connect --wait 0 call:N0BBS; grep .", "~.", "later")
                .output()
                .endsWith("later\n"));
    }

    @Test
    void disconnectEndsALinkByItsPeersCallsign() throws Exception {
        answerAtBbs();
        CompletableFuture<Result> talking = new CompletableFuture<>();
        ShellServer.startThread("talker", () -> {
            try {
                talking.complete(shell.client().run("node:connect --wait 1h call:N0BBS"));
            } catch (IOException e) {
                talking.completeExceptionally(e);
            }
        });
        await().until(() -> client.run("node:links | grep N0BBS.*open").status() == 0);

        assertEquals(
                "Disconnected call:N0BBS\n", client.run("node:disconnect n0bbs").output());
        assertTrue(talking.get().error().endsWith("call:N0BBS: disconnected by the sysop\n"));
        assertEquals(1, client.run("node:disconnect n0bbs").status());
    }

    @Test
    void logShowsItsLastLinesSafely() throws IOException {
        Files.writeString(
                Files.createDirectories(shell.home.resolve("log")).resolve("trellis.log"), "one\ntwo\n\033[2Jthree\n");
        assertEquals("two\n<0x1b>[2Jthree\n", client.run("node:log 2").output());
    }

    private void answerAtBbs() {
        shell.plugin(scope -> scope.switchboard().listen(Address.parse("call:N0BBS"), caller -> {
            caller.send("\033[2Jhello " + caller.peer().target() + "\r");
            return message -> {
                if (message.bytes().toLatin1().equals("bye\r")) {
                    caller.close();
                } else {
                    caller.send(message);
                }
            };
        }));
    }
}

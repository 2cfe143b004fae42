package radio.trellis.ssh.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.sshd.common.keyprovider.KeyPairProvider;
import org.apache.sshd.core.CoreModuleProperties;
import org.apache.sshd.server.SshServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.service.Home;
import radio.trellis.api.service.Running;
import radio.trellis.api.text.TextFiles;
import radio.trellis.testkit.FreePort;
import radio.trellis.testkit.Limit;
import radio.trellis.testkit.Simulation;

class SshLimitsTest {
    private final List<Socket> sockets = new ArrayList<>();

    @Test
    @Limit({"ssh: Connections", "ssh: Connections from one address that have not logged in"})
    void oneAddressCannotUseUpTheConnections(@TempDir Path home) throws IOException {
        int port = FreePort.find();
        Endpoint listen = Endpoint.parse("127.0.0.1:" + port);
        Simulation world = new Simulation(1);
        Running<SshService> running = world.node("N0NOD")
                .start(
                        "ssh",
                        scope -> new SshService(
                                scope, listen, new AuthorizedKeys(home.resolve("keys")), new Home(home)));
        try {
            for (int host = 1; host <= 4; host++) {
                for (int count = 1; count <= 4; count++) {
                    assertTrue(isGreeted(host, port));
                }
                if (host == 1) {
                    assertFalse(isGreeted(host, port));
                }
            }
            assertFalse(isGreeted(5, port));
        } finally {
            running.close();
            for (Socket socket : sockets) {
                socket.close();
            }
        }
    }

    @Test
    @Limit("ssh: The time to log in")
    void aClientThatNeverLogsInIsHungUpOn(@TempDir Path home) throws IOException {
        try (SshServer server = SshServers.create((user, key, session) -> false)) {
            assertEquals(Duration.ofSeconds(30), CoreModuleProperties.AUTH_TIMEOUT.getRequired(server));
            CoreModuleProperties.AUTH_TIMEOUT.set(server, Duration.ofMillis(1));
            server.setKeyPairProvider(KeyPairProvider.wrap(HostKey.open(home)));
            server.setHost("127.0.0.1");
            server.setPort(0);
            server.start();

            try (Socket idler = new Socket("127.0.0.1", server.getPort())) {
                idler.setSoTimeout(120_000);
                String said = new String(idler.getInputStream().readAllBytes(), StandardCharsets.ISO_8859_1);
                assertTrue(said.startsWith("SSH-2.0-Trellis"), said);
            }
        }
    }

    @Test
    @Limit("ssh: The file of keys")
    void tooLargeAFileOfKeysLetsNobodyIn(@TempDir Path home) throws IOException {
        Path file = Files.writeString(home.resolve("keys"), "#".repeat(TextFiles.MAX_SIZE + 1));
        AuthorizedKeys.Contents contents = new AuthorizedKeys(file).read();
        assertEquals(List.of(), contents.keys());
        assertTrue(contents.problems().get(0).startsWith(file + " cannot be read"));
    }

    private boolean isGreeted(int host, int port) throws IOException {
        InetAddress from = InetAddress.getByAddress(new byte[] {127, 0, 0, (byte) host});
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port, from, 0);
        sockets.add(socket);
        socket.setSoTimeout(120_000);
        return socket.getInputStream().read() == 'S';
    }
}

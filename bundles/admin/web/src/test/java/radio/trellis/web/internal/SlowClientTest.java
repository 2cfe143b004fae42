package radio.trellis.web.internal;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.text.TextFiles;
import radio.trellis.testkit.Limit;

/** The JDK reads its time limits once, so they are tried at one second in a process of their own. */
class SlowClientTest {
    private static final List<String> PROPERTIES =
            List.of("sun.net.httpserver.maxReqTime", "sun.net.httpserver.maxRspTime");

    @Test
    @Limit("web: The time to send a request, and to take its answer")
    void aClientThatDawdlesIsHungUpOn(@TempDir Path home) throws IOException, InterruptedException {
        new Site(home).close();
        assertEquals(
                List.of("60", "120"),
                PROPERTIES.stream().map(System::getProperty).toList());

        Path output = home.resolve("output");
        Process trial = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Dawdlers.class.getName(),
                        home.toString())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertTrue(trial.waitFor(5, TimeUnit.MINUTES));
            assertEquals(0, trial.exitValue(), Files.readString(output));
        } finally {
            trial.destroyForcibly();
        }
    }

    static final class Dawdlers {
        private Dawdlers() {}

        public static void main(String[] arguments) throws IOException {
            PROPERTIES.forEach(name -> System.setProperty(name, "1"));
            Path home = Path.of(arguments[0]);
            Path pages = Files.createDirectories(home.resolve("text/web"));
            Files.write(pages.resolve("large.gif"), new byte[TextFiles.MAX_SIZE]);
            try (Site site = new Site(home);
                    Socket slowToSend = site.connect();
                    Socket slowToRead = site.connect()) {
                Site.send(slowToSend, "POST /api/login", 4096);
                for (int count = 0; count < 64; count++) {
                    Site.send(slowToRead, "GET /large.gif", 0);
                }
                await().atMost(Duration.ofMinutes(2))
                        .until(() -> Stream.of(slowToSend, slowToRead).allMatch(Dawdlers::isHungUpOn));
            }
        }

        private static boolean isHungUpOn(Socket socket) {
            try {
                socket.getOutputStream().write('x');
                return false;
            } catch (IOException reset) {
                return true;
            }
        }
    }
}

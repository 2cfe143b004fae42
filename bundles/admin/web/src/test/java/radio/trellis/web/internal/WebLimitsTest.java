package radio.trellis.web.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.admin.Plugins;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.connection.Message;
import radio.trellis.api.frame.Frame;
import radio.trellis.api.position.AprsPositions;
import radio.trellis.api.position.Fix;
import radio.trellis.api.status.Edge;
import radio.trellis.api.status.Panel;
import radio.trellis.api.status.StatusSource;
import radio.trellis.api.text.Table;
import radio.trellis.api.text.TextFiles;
import radio.trellis.testkit.Limit;

class WebLimitsTest {
    private final Path pages;
    private final Site site;
    private final List<Socket> held = new ArrayList<>();

    WebLimitsTest(@TempDir Path home) throws IOException {
        pages = Files.createDirectories(home.resolve("text/web"));
        site = new Site(home);
    }

    @AfterEach
    void stop() throws IOException {
        site.close();
        for (Socket socket : held) {
            socket.close();
        }
    }

    @Test
    @Limit({"web: Connections", "web: A file in text/web"})
    void everyConnectionMayHaveFetchedTheLargestFile() throws IOException {
        Files.write(pages.resolve("large.gif"), new byte[TextFiles.MAX_SIZE]);
        Files.write(pages.resolve("larger.gif"), new byte[TextFiles.MAX_SIZE + 1]);
        for (int count = 0; count < 128; count++) {
            Site.send(hold(), "GET /large.gif", 0);
            assertEquals(TextFiles.MAX_SIZE, Site.read(held.get(count)).body().length());
        }
        assertThrows(IOException.class, () -> site.ask("GET /health", ""));

        Site.send(held.get(127), "GET /larger.gif", 0);
        assertEquals(500, Site.read(held.get(127)).status());
    }

    @Test
    @Limit({"web: Large answers being put together", "web: Rows of a table, and a plugin's lines in the drawing"})
    void manyVisitorsMayAskForALargeTableAtOnce() throws IOException {
        AtomicInteger atWork = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        site.services.put("StatusSource", new StatusSource() {
            @Override
            public List<Panel> panels() {
                most.accumulateAndGet(atWork.incrementAndGet(), Math::max);
                Table nodes = new Table("Alias", "Call", "Neighbour", "Quality");
                IntStream.rangeClosed(1, 20_000).forEach(n -> nodes.add("A" + n, "Q" + n, "vhf Q" + n, n));
                atWork.decrementAndGet();
                return List.of(new Panel("Network", "Nodes", nodes));
            }

            @Override
            public List<Edge> edges() {
                return IntStream.rangeClosed(1, 2001)
                        .mapToObj(n -> new Edge("", "", "E" + n, ""))
                        .toList();
            }
        });
        for (int count = 0; count < 17; count++) {
            Site.send(hold(), "GET /api/panels", 0);
        }
        Set<String> bodies = new HashSet<>();
        for (Socket socket : held) {
            // On a slow machine some may have waited too long, and are told so.
            Site.Answer answer = Site.read(socket);
            if (answer.status() != 503) {
                bodies.add(answer.body());
            }
        }
        assertEquals(1, bodies.size());
        String body = bodies.iterator().next();
        assertTrue(body.contains("\"A2000\"") && body.contains("\"E2000\"") && body.contains("\"total\":20000"));
        assertFalse(body.contains("\"A2001\"") || body.contains("\"E2001\""));
        assertTrue(most.get() <= 2);
    }

    @Test
    @Limit("web: Large answers being put together")
    void aThirdLargeAnswerWaitsAndIsThenRefused() throws IOException {
        LargeAnswers large = new LargeAnswers(Duration.ofMillis(1));
        Reply reply = Reply.text("text/plain", "done");
        LargeAnswers.Work two = () -> large.inTurn(() -> large.inTurn(() -> reply));

        assertEquals(503, assertThrows(Refusal.class, () -> large.inTurn(two)).status());
        assertEquals(reply, two.run());
    }

    @Test
    void aVisitorWhoStopsReadingHoldsUpNobodyElse() throws IOException {
        Files.write(pages.resolve("large.gif"), new byte[TextFiles.MAX_SIZE]);
        for (int visitor = 0; visitor < 3; visitor++) {
            Socket stalled = hold();
            for (int count = 0; count < 32; count++) {
                Site.send(stalled, "GET /large.gif", 0);
            }
        }
        for (int count = 0; count < 32; count++) {
            assertEquals(200, site.ask("GET /large.gif", "").status());
        }
    }

    @Test
    @Limit("web: Failed logins from one address")
    void theSixthGuessHasToWaitAMinute() throws IOException {
        for (int count = 0; count < 5; count++) {
            assertEquals(
                    403, site.ask("POST /api/login", "call=N0OP&password=guess").status());
        }
        assertEquals(
                429, site.ask("POST /api/login", "call=N0OP&password=sesame").status());
        site.world.runFor(Duration.ofMinutes(1));
        assertTrue(isGood(site.logIn()));
    }

    @Test
    @Limit({"web: Logins", "web: A login's life"})
    void theOldestLoginGoesAndNoneOutlastsTwelveHours() throws IOException {
        List<String> logins = new ArrayList<>();
        for (int count = 0; count < 17; count++) {
            logins.add(site.logIn());
        }
        assertFalse(isGood(logins.get(0)));
        site.world.runFor(Duration.ofHours(12).minusSeconds(1));
        assertTrue(isGood(logins.get(1)));
        site.world.runFor(Duration.ofSeconds(1));
        assertFalse(isGood(logins.get(16)));
    }

    @Test
    @Limit({"web: A request's headers", "web: A request's body"})
    void tooLargeARequestIsRefused() throws IOException {
        assertThrows(IOException.class, () -> site.ask("GET /health", "", "Padding: " + "x".repeat(32 * 1024)));
        String login = site.logIn();
        site.services.put(
                "Plugins",
                Proxy.newProxyInstance(
                        getClass().getClassLoader(), new Class<?>[] {Plugins.class}, (proxy, method, given) -> fail()));
        Map<String, Integer> limits = Map.of(
                "login",
                4096,
                "terminal/send",
                4096,
                "mail/send",
                1 << 20,
                "config/apply",
                1 << 20,
                "plugins/install",
                64 << 20);
        byte[] piece = new byte[4096];
        for (Map.Entry<String, Integer> limit : limits.entrySet()) {
            Socket socket = hold();
            Site.send(socket, "POST /api/" + limit.getKey(), limit.getValue() + 1, login);
            for (int sent = 0; sent < limit.getValue(); sent += piece.length) {
                socket.getOutputStream().write(piece);
            }
            socket.getOutputStream().write(0);
            assertEquals(413, Site.read(socket).status(), limit.getKey());
        }
    }

    @Test
    @Limit({"web: Frames kept for the monitor", "web: Stations with a position"})
    void theOldestFramesAndPositionsGo() throws IOException {
        AprsPositions everybodyAtHome = new AprsPositions() {
            @Override
            public Optional<Fix> read(String source, String destination, Bytes information) {
                return Optional.of(new Fix(source, 1, 2, Fix.DOT, ""));
            }

            @Override
            public Bytes write(Fix fix) {
                throw new UnsupportedOperationException();
            }
        };
        Positions positions = new Positions();
        for (int count = 0; count <= 1000; count++) {
            Frame frame = Frame.ui(
                    Callsign.parse("APRS"), Callsign.parse("Q" + count + "A"), List.of(), Pid.TEXT, Bytes.EMPTY);
            positions.note(frame, everybodyAtHome);
            site.station.send(frame);
            site.world.settle();
        }
        assertTrue(positions.of(Callsign.parse("Q0A")).isEmpty());
        assertTrue(positions.of(Callsign.parse("Q1A")).isPresent());

        site.world.runFor(Duration.ofSeconds(1));
        String monitor = site.ask("GET /api/monitor", "").body();
        assertTrue(monitor.contains("Q801A") && !monitor.contains("Q800A"));
    }

    @Test
    @Limit("web: A terminal's screen")
    void aTerminalKeepsItsLatestText() {
        PromptTerminal terminal = new PromptTerminal();
        terminal.received(Message.stream(Bytes.utf8("ab" + "c".repeat(16 * 1024 - 1))));
        assertEquals(List.of("b" + "c".repeat(16 * 1024 - 1)), terminal.toJson().get("lines"));
    }

    private Socket hold() throws IOException {
        held.add(site.connect());
        return held.get(held.size() - 1);
    }

    private boolean isGood(String login) throws IOException {
        return site.ask("GET /api/terminal", "", login).status() == 200;
    }
}

package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Peers;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Wait;
import radio.trellis.suite.upgrade.Fixtures;

/** The web page of the assembled node, through curl and Chromium. */
class WebIT {
    @RegisterExtension
    static final TestBed BED = new TestBed();

    private static final String MARKUP = "<img src=x onerror=alert(1)><#SYSOP>";
    private static final int PORT = Loopback.freePort();
    private static final Curl VISITOR = new Curl("http://" + Loopback.address(PORT), List.of());

    private static KissHub hub;
    private static NodeProcess node;
    private static Curl sysop;

    @BeforeAll
    static void start() {
        hub = BED.kissHub();
        node = BED.node(hub.portSection("vhf") + """
                description = "%s"
                [node]
                call = N0NOD
                alias = HILL
                [user N0OP]
                password = opensesame
                level = 255
                [user N0USR]
                password = ordinary
                [netrom]
                ports = vhf:192
                neighbours = vhf N0LAK 200
                routes = VALE:N0VAL vhf N0LAK 150
                [rose]
                address = 3100201001
                call = N0NOD-3
                [rose-neighbour east]
                port = vhf
                call = N0FAR-3
                routes = 3100609
                [mail]
                call = N0NOD-8
                [mail-route neighbour]
                protocol = fbb
                peer = N0BBS
                to = @N0BBS
                [dextra]
                call = XRF999
                listen = 127.0.0.1:{free-port}
                [web]
                listen = %s
                sysop = Ann & Bo
                location = Hilltop
                """.formatted(MARKUP, Loopback.address(PORT)));
        node.awaitPort("vhf", "up");
        VISITOR.await("/health", " 200");
        sysop = VISITOR.loggedIn("N0OP", "opensesame");
    }

    @Test
    void itListensOnlyWhereItIsTold() {
        assertThrows(ConnectException.class, () -> new Socket("127.0.0.2", PORT).close());
    }

    @Test
    void anybodySeesTheStatusOfEveryProtocol() {
        hearAPosition();
        has(VISITOR.get("/api/heard"), "Q2CAR-9", "46.13", "-100.52");
        has(VISITOR.get("/api/monitor"), "Q2CAR-9>APZTRL", "APRS position 46.1300N");
        has(VISITOR.get("/api/ports"), "\"up\":true", "\"loadPercent\":[");
        has(VISITOR.get("/api/plugins"), "\"name\":\"web\"");
        has(
                VISITOR.get("/api/panels"),
                "AX.25 links",
                "Retries",
                "NET/ROM circuits",
                "ROSE calls",
                "Last heard",
                "[\"neighbour\",\"fbb\",\"N0BBS\",",
                "\"to\":\"VALE:N0VAL\"",
                "\"from\":\"N0FAR-3\",\"to\":\"3100609*\"");
        has(
                VISITOR.get("/metrics"),
                "\ntrellis_port_up{port=\"vhf\"} 1\n",
                "# TYPE trellis_port_sent_frames_total counter");
        has(VISITOR.get("/"), "page.js", " 200");
    }

    @Test
    void overTlsGuessingIsLimitedAndHealthNamesAPortThatIsDown() throws IOException {
        String address = Loopback.address(Loopback.freePort());
        NodeProcess secure = BED.stoppedNode("""
                [node]
                call = N0VAL
                [port uhf]
                driver = kiss-tcp
                address = 127.0.0.1:{free-port}
                [user N0OP]
                password = opensesame
                level = 255
                [web]
                certificate = web.pem
                listen = %s
                """.formatted(address));
        Path home = secure.home();
        String request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=node"
                + " -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out cert.pem";
        assertEquals(0, BED.debian(home, "openssl", request.split(" ")).awaitExit());
        Files.writeString(
                home.resolve("web.pem"),
                Files.readString(home.resolve("cert.pem")) + Files.readString(home.resolve("key.pem")));
        secure.start();
        Curl page = new Curl(
                "https://" + address,
                List.of("--cacert", home.resolve("cert.pem").toString()));

        has(page.await("/health", "port uhf is down"), " 503");
        has(page.loggedIn("N0OP", "opensesame").get("/api/config"), "N0VAL");
        Wait.until(
                "a refusal",
                () -> page.post("/api/login", "call=N0OP", "password=guess"),
                answer -> answer.endsWith(" 429"));
        secure.close();
    }

    @Test
    void withoutALoginThereIsNoMailNoSecretAndNoChange() {
        Dialogue user = hub.station("Q2USR").connect("N0NOD");
        user.send("private words\r");
        sysop.await("/api/monitor", "private words");
        String monitor = VISITOR.get("/api/monitor");
        has(monitor, "Q2USR>N0NOD <I ");
        assertFalse(monitor.contains("private words"), monitor);
        String connections = VISITOR.get("/api/connections");
        has(connections, "Q2USR");
        assertFalse(connections.contains("tcp:"), connections);

        for (String path :
                List.of("node", "ports", "heard", "panels", "plugins", "../metrics", "../health", "../a.htm")) {
            String answer = VISITOR.get("/api/" + path);
            assertFalse(
                    answer.contains("opensesame") || answer.contains("ordinary") || answer.endsWith(" 404"), answer);
        }
        for (String path : List.of("config", "mail", "mail/attachment", "terminal")) {
            has(VISITOR.with("-H", "Authorization: Bearer guess").get("/api/" + path), " 401");
        }
        for (String path : List.of(
                "config/preview",
                "config/apply",
                "mail/read",
                "mail/send",
                "plugins/install",
                "plugins/rollback",
                "terminal/open",
                "terminal/send")) {
            has(VISITOR.post("/api/" + path), " 401");
        }
        has(VISITOR.post("/api/login", "call=N0USR", "password=ordinary"), " 403");
        has(VISITOR.post("/api/login", "call=N0OP", "password=wrong"), " 403");
        has(VISITOR.post("/api/login", "call=N0OP", "password=" + "x".repeat(5000)), " 413");
        has(VISITOR.with("--path-as-is").get("/../../trellis.conf"), " 404");
        String token = sysop.options().get(1).replaceFirst(".* ", "");
        assertFalse(Stream.of("opensesame", "ordinary", token).anyMatch(node.log()::contains), node.log());
    }

    @Test
    void otherSitesAndClearTextAreRefusedAndALogoutEndsTheLogin() {
        has(sysop.with("-H", "Origin: http://other.example").post("/api/terminal/open"), " 403");
        has(VISITOR.with("-H", "Host: other.example").get("/api/node"), " 421");
        has(
                VISITOR.with("-H", "X-Forwarded-Proto: http").post("/api/login", "call=N0OP", "password=opensesame"),
                "needs TLS");
        Curl brief = VISITOR.loggedIn("N0OP", "opensesame");
        has(brief.post("/api/logout"), " 200");
        has(brief.get("/api/config"), " 401");
    }

    @Test
    void theTerminalTheLoginAndPositionsOutlastAnUpdate() {
        hearAPosition();
        sysop.post("/api/terminal/open");
        sysop.await("/api/terminal", "HILL");
        node.shell("plugin:update web");
        has(sysop.post("/api/terminal/send", "line=U"), " 200");
        has(sysop.await("/api/terminal", "N0OP"), "\"connected\":true");
        has(VISITOR.get("/api/heard"), "46.13");
        sysop.post("/api/terminal/close");
        sysop.await("/api/terminal", "\"connected\":false");
    }

    @Test
    void theSysopWritesAndReadsMail() throws IOException {
        has(sysop.post("/api/mail/send", "to=N0OP", "subject=Água", "body=ten\u001b litres"), "Stored message 1.");
        has(sysop.get("/api/mail"), "\"subject\":\"Água\"", "\"unread\":true");
        has(sysop.post("/api/mail/read", "number=1"), "ten<0x1b> litres");
        has(sysop.get("/api/mail"), "\"unread\":false");
        has(sysop.post("/api/mail/send", "to=no body", "subject=s", "body=b"), "is not a mail address", " 400");

        Path file = Files.writeString(BED.folder("mail").resolve("list.txt"), "blankets");
        node.shell("mail:send --attach " + file + " N0USR Supplies enclosed");
        assertEquals("blankets 200", sysop.get("/api/mail/attachment?number=2&index=0"));
    }

    @Test
    void aConfigurationIsCheckedPreviewedAndApplied() throws IOException {
        Path file = node.home().resolve("trellis.conf");
        String text = Files.readString(file);
        String revision = "revision=" + Curl.field("revision", sysop.get("/api/config"));
        String changed = "text=" + text + "[digipeater]\n";

        has(sysop.post("/api/config/apply", revision, changed + "colour = red\n"), "\"errors\":[\"", "colour");
        has(sysop.post("/api/config/preview", changed), "\"errors\":[]", "[digipeater]");
        assertEquals(text, Files.readString(file));
        has(sysop.post("/api/config/apply", revision, changed), "\"errors\":[]", "[digipeater]");
        has(Files.readString(file), "[digipeater]");
        has(sysop.post("/api/config/apply", revision, "text=" + text), " 409");
    }

    @Test
    void aThirdPartysPluginIsInstalledAppearsAndIsRolledBack() {
        Path folder = BED.folder("jars");
        for (String version : List.of("1.0.0", "2.0.0")) {
            Path jar = Fixtures.jar(folder, "weather", version, "weather");
            has(sysop.with("--data-binary", "@" + jar).get("/api/plugins/install"), version, " 200");
        }
        has(VISITOR.get("/api/panels"), "Wind on the mast");
        has(sysop.post("/api/plugins/rollback", "name=weather"), " 200");
        has(VISITOR.get("/api/plugins"), "\"name\":\"weather\",\"version\":\"1.0.0\"");
        has(sysop.with("--data-binary", "no JAR").get("/api/plugins/install"), " 400");
    }

    @Test
    void digiplexPagesUseTheSysopsTemplate() throws IOException {
        has(VISITOR.get("/n.htm"), "<h1>HILL</h1>", "N0VAL");
        Path folder = Files.createDirectories(node.home().resolve("text/web"));
        Files.writeString(
                folder.resolve("TEMPLATE.HTM"), "<#ALIAS> é <#qth>, <#SYSOP>\r\n<#DATA>", StandardCharsets.UTF_16);
        Files.writeString(folder.resolve("Logo.gif"), "GIF89a");

        has(
                VISITOR.get("/A.HTM"),
                "HILL é Hilltop, Ann &amp; Bo",
                "&lt;img src=x onerror=alert(1)&gt;&lt;#SYSOP&gt;",
                "AX.25 links");
        assertEquals("GIF89a 200", VISITOR.get("/logo.gif"));
    }

    @Test
    void chromiumDrawsThePageAndKeepsAirTextAsText() {
        String chromium = Peers.fetched("TRELLIS_CHROMIUM");
        hearAPosition();
        List<String> command = new ArrayList<>(List.of(
                chromium,
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--user-data-dir=" + BED.folder("chromium"),
                "--virtual-time-budget=2000",
                "--dump-dom"));
        if (System.getProperty("user.name").equals("root")) {
            command.add("--no-sandbox");
        }
        command.add(VISITOR.site() + "/");
        Program browser = BED.start("chromium", new ProcessBuilder(command));
        browser.awaitOutput("</html>").awaitExit();

        has(
                browser.output(),
                ">VALE:N0VAL</text>",
                ">3100609*</text>",
                ">Q2CAR-9</text>",
                "APRS position",
                "&lt;img src=x",
                ">D-STAR</a>");
        assertFalse(browser.output().contains("<img src=\"x\""), browser.output());
    }

    private static void hearAPosition() {
        hub.awaitClients(1).sendUi("Q2CAR-9>APZTRL:!4607.80N/10031.20W>" + MARKUP);
        VISITOR.await("/api/monitor", "Q2CAR-9");
        VISITOR.await("/api/heard", "latitude");
    }

    private static void has(String answer, String... texts) {
        for (String text : texts) {
            assertTrue(answer.contains(text), () -> "expected '" + text + "' in: " + answer);
        }
    }
}

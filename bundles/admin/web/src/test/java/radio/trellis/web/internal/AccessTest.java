package radio.trellis.web.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Pid;
import radio.trellis.api.frame.Frame;

/** Goes through the router's own list, so that a new route cannot be forgotten. */
class AccessTest {
    private static final Set<String> PUBLIC = Set.of(
            "GET /",
            "GET /page.css",
            "GET /icon.svg",
            "GET /page.js",
            "GET /common.js",
            "GET /drawings.js",
            "GET /status.js",
            "GET /sysop.js",
            "GET /health",
            "GET /metrics",
            "GET /api/node",
            "GET /api/ports",
            "GET /api/heard",
            "GET /api/connections",
            "GET /api/monitor",
            "GET /api/panels",
            "GET /api/plugins",
            "POST /api/login");

    private final Path home;
    private final Site site;

    AccessTest(@TempDir Path home) throws IOException {
        this.home = home;
        site = new Site(home);
    }

    @AfterEach
    void stop() {
        site.close();
    }

    @Test
    void onlyTheStatusIsPublicAndASysopMayUseEveryRoute() throws IOException {
        assertEquals(new TreeSet<>(PUBLIC), routesWithout(401));
        assertEquals(new TreeSet<>(PUBLIC), routesWithout(401, "Authorization: Bearer " + "0".repeat(64)));
        for (String route : site.routes()) {
            assertNotEquals(401, site.ask(route, "", site.logIn()).status(), route);
        }
    }

    @Test
    void anotherSiteGetsNothingEvenWithALogin() throws IOException {
        String login = site.logIn();
        assertEquals(Set.of(), routesWithout(403, login, "Origin: http://other.example"));
        assertEquals(Set.of(), routesWithout(421, login, "Host: other.example"));
        assertEquals(421, site.ask("GET /p.htm", "", "Host: other.example").status());

        String head = site.ask("GET /", "", "Origin: http://localhost").head();
        assertTrue(head.contains("default-src 'self'") && head.contains("frame-ancestors 'none'"), head);
        assertFalse(head.toLowerCase(Locale.ROOT).contains("access-control"), head);
    }

    @Test
    void onlyASysopsOwnPasswordLogsIn() throws IOException {
        for (String form :
                List.of("N0OP&password=wrong", "N0OP&password=", "N0USR&password=sesame", "N0NOT&password=sesame")) {
            assertEquals(403, site.ask("POST /api/login", "call=" + form).status(), form);
        }
    }

    @Test
    void aProxyMustSayThatItsClientUsedTls() throws IOException {
        String login = site.logIn();
        String client = "X-Forwarded-For: 192.0.2.7";
        for (String header : List.of(client, "Forwarded: for=192.0.2.7", "X-Forwarded-Proto: http")) {
            assertEquals(
                    403,
                    site.ask("POST /api/login", "call=N0OP&password=sesame", header)
                            .status(),
                    header);
            assertEquals(401, site.ask("GET /api/terminal", "", login, header).status(), header);
        }
        assertEquals(
                200,
                site.ask("GET /api/terminal", "", login, client, "X-Forwarded-Proto: https")
                        .status());
    }

    @Test
    void aLoginIsWorthNothingOnceItsUserIsNoSysop() throws IOException {
        String login = site.logIn();
        site.levels.put("N0OP", 254);
        assertEquals(401, site.ask("GET /api/terminal", "", login).status());
        site.levels.remove("N0OP");
        assertEquals(401, site.ask("GET /api/terminal", "", login).status());
    }

    @Test
    void aVisitorSeesBeaconsButNotWhatDratsOrIpCarry() throws IOException {
        site.station.sendUi("Q2USR>CQ:a beacon");
        site.station.sendUi("Q2USR>CQ:[SOB]a form[EOB]");
        site.station.sendUi("Q2USR>CQ:\u00f8a compact form");
        site.station.send(
                Frame.ui(Callsign.parse("CQ"), Callsign.parse("Q2USR"), List.of(), Pid.IP, Bytes.utf8("a form")));
        site.world.runFor(Duration.ofSeconds(1));

        String seen = site.ask("GET /api/monitor", "").body();
        assertTrue(seen.contains("a beacon") && !seen.contains("form"), seen);
        assertEquals(4, site.ask("GET /api/monitor", "", site.logIn()).body().split(" form", -1).length);
    }

    @Test
    void noFileIsServedFromOutsideTheSysopsPages() throws IOException {
        Files.writeString(Files.createDirectories(home.resolve("text/web")).resolve("news.txt"), "public");
        Files.writeString(home.resolve("trellis.conf"), "private");
        assertEquals("public", site.ask("GET /news.txt", "").body());
        for (String path :
                List.of("/trellis.conf", "/../../trellis.conf", "/..%2f..%2ftrellis.conf", "/..%5c..%5ctrellis.conf")) {
            assertEquals(404, site.ask("GET " + path, "").status(), path);
        }
    }

    private Set<String> routesWithout(int status, String... headers) throws IOException {
        Set<String> others = new TreeSet<>();
        for (String route : site.routes()) {
            if (site.ask(route, "", headers).status() != status) {
                others.add(route);
            }
        }
        return others;
    }
}

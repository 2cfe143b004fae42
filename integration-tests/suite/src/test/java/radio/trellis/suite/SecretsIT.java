package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.shell.wire.ShellClient;
import radio.trellis.suite.harness.EverySection;
import radio.trellis.suite.harness.KissHub;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.TestBed;

/** Every secret key is given a value on a node with every section, logged in with, and then looked for wherever it must not be. */
class SecretsIT {
    private static final String SECRET = "5ec2e75ec2e75ec2e75ec2e75ec2e75e";

    @RegisterExtension
    final TestBed bed = new TestBed();

    private final int web = Loopback.freePort();
    private final int agwpe = Loopback.freePort();
    private final int ratflector = Loopback.freePort();
    private final int reflector = Loopback.freePort();

    @Test
    void noSecretIsInALogAnAnswerAPageOrAFile() throws IOException {
        NodeProcess node = bed.stoppedNode(EverySection.configuration())
                .environment("TRELLIS_LOG_LEVEL", "DEBUG")
                .start();
        KissHub server = bed.kissHub();
        node.shell("config:set dstar-reflector listen=" + reflector);
        node.shell("config:set ratflector login=yes listen=" + ratflector);
        String ticket = node.shell("dstar:enrol N0RPT B").replaceAll("(?s).*?(\\S{24,}).*", "$1");
        List<String> settings = List.of(
                "agwpe-server listen=" + agwpe + " user=N0USR password=" + SECRET,
                "b2f cms-password=" + SECRET,
                "drats ratflector=" + Loopback.address(ratflector) + " ratflector-password=" + SECRET,
                "dstar-gateway reflector=" + reflector + " voice-listen=" + Loopback.freePort() + " ticket=" + ticket,
                "dstar-reflector peers=" + ticket + "@" + server.address(),
                "mail-route neighbour password=" + SECRET,
                "node sysop-password=" + SECRET,
                "port soundmodem address=" + Loopback.address(agwpe) + " user=N0USR password=" + SECRET,
                "user N0USR level=255 password=" + SECRET);
        assertEquals(
                Files.readAllLines(Product.root().resolve("docs/reference.md")).stream()
                        .filter(row -> row.contains("` | secret"))
                        .count(),
                settings.size(),
                "a secret key is missing from this test");

        Map<String, String> shown = new TreeMap<>();
        node.shell("config:set user N0NOD password=" + SECRET);
        settings.forEach(setting -> shown.put(setting.split(" ")[0], node.shell("config:set " + setting)));
        shown.put("a mistake", node.shellFailure("config:set node sysop-pasword=" + SECRET));
        node.shell("config:set web listen=" + web);
        Curl visitor = new Curl("http://" + Loopback.address(web), List.of());
        visitor.await("/api/node", "N0NOD");
        Logins logins = new Logins(bed, node, SECRET);
        logInEverywhere(node, logins, visitor);

        List<String> commands = Pattern.compile("(?mi)^([\\w-]+:[\\w-]+) +(show|list)")
                .matcher(node.shell("help"))
                .results()
                .map(found -> found.group(1))
                .filter(command -> !command.endsWith(":monitor"))
                .toList();
        assertTrue(commands.containsAll(List.of("config:show", "node:status", "user:list")), commands.toString());
        for (String command : commands) {
            shown.put(
                    command,
                    new ShellClient(node.home(), node.home()).run(command).toString());
        }
        for (String path : List.of(
                "",
                "health",
                "metrics",
                "api/node",
                "api/ports",
                "api/connections",
                "api/monitor",
                "api/panels",
                "api/plugins")) {
            shown.put("/" + path, visitor.get("/" + path));
        }
        assertTrue(visitor.get("/api/config").endsWith(" 401"));
        assertTrue(shown.get("config:show").contains("sysop-password = ********"));
        node.stop();
        shown.put("the terminal", node.program().output());
        try (Stream<Path> files = Files.walk(node.home())) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                shown.put(node.home().relativize(file).toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
            }
        }

        List<String> secrets = new ArrayList<>(logins.spellings());
        secrets.add(ticket.substring(ticket.length() - 16));
        Pattern any = Pattern.compile(
                secrets.stream().map(Pattern::quote).collect(Collectors.joining("|")), Pattern.CASE_INSENSITIVE);
        assertTrue(any.matcher(shown.remove("trellis.conf")).find());
        assertEquals(
                List.of(),
                shown.keySet().stream()
                        .flatMap(place -> shown.get(place)
                                .lines()
                                .filter(any.asPredicate())
                                .map(line -> place + ": " + line))
                        .toList());
        for (String folder : List.of("data", "log")) {
            assertEquals(
                    "rwx------",
                    PosixFilePermissions.toString(
                            Files.getPosixFilePermissions(node.home().resolve(folder))));
        }
    }

    private void logInEverywhere(NodeProcess node, Logins logins, Curl visitor) {
        int telnet = Loopback.freePort();
        int smtp = Loopback.freePort();
        int pop3 = Loopback.freePort();
        int winlink = Loopback.freePort();
        node.shell("config:set telnet listen=" + telnet);
        node.shell("config:set b2f listen=" + winlink);
        node.shell("config:set mail-gateway smtp=" + smtp + " pop3=" + pop3
                + " internet-to-radio=yes accept-from=friend@example.org");

        logins.telnetAndSysop(telnet);
        logins.web(visitor);
        logins.winlink(winlink);
        logins.ratflector(ratflector);
        logins.agwpe(agwpe);
        logins.mailRoute("winlink", "b2f", winlink, "peer=N0NOD-8");
        logins.mailRoute("fetch", "pop3", pop3, "options=tls=none");
        logins.smtp(smtp);
        logins.pop3(pop3);
        // These three log in by themselves, each to the node's own server.
        node.awaitPort("soundmodem", "up");
        node.awaitShell("drats:links", Pattern.compile("upstream ratflector +no +up, "));
        node.awaitShell("dstar:links", Pattern.compile("TLS.*registered"));
    }
}

package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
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

/** Every secret key is given a value, on a node with every section, and then looked for wherever it must not be. */
class SecretsIT {
    private static final String SECRET = "5ec2e75ec2e75ec2e75ec2e75ec2e75e";

    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void noSecretIsInALogAnAnswerAPageOrAFile() throws IOException {
        KissHub server = bed.kissHub();
        NodeProcess node = bed.stoppedNode(EverySection.configuration())
                .environment("TRELLIS_LOG_LEVEL", "DEBUG")
                .start();
        int web = Loopback.freePort();
        String ticket = node.shell("dstar:enrol N0RPT B").replaceAll("(?s).*?(\\S{24,}).*", "$1");
        List<String> settings = List.of(
                "agwpe-server user=pat password=" + SECRET,
                "b2f cms-password=" + SECRET,
                "drats ratflector=" + server.address() + " ratflector-password=" + SECRET,
                "dstar-gateway reflector=" + server.address() + " voice-listen=" + Loopback.freePort() + " ticket="
                        + ticket,
                "dstar-reflector peers=" + ticket + "@" + server.address(),
                "mail-route neighbour password=" + SECRET,
                "node sysop-password=" + SECRET,
                "port soundmodem address=" + server.address() + " user=node password=" + SECRET,
                "user N0USR password=" + SECRET);
        assertEquals(
                Files.readAllLines(Product.root().resolve("docs/reference.md")).stream()
                        .filter(row -> row.contains("` | secret"))
                        .count(),
                settings.size(),
                "a secret key is missing from this test");

        Map<String, String> shown = new TreeMap<>();
        settings.forEach(setting -> shown.put(setting.split(" ")[0], node.shell("config:set " + setting)));
        shown.put("a mistake", node.shellFailure("config:set node sysop-pasword=" + SECRET));
        node.shell("config:set web listen=" + web);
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
        Curl visitor = new Curl("http://" + Loopback.address(web), List.of());
        visitor.await("/api/node", "N0NOD");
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

        for (String secret : List.of(SECRET, ticket.substring(ticket.length() - 16))) {
            assertEquals(
                    List.of("trellis.conf"),
                    shown.keySet().stream()
                            .filter(place -> shown.get(place).contains(secret))
                            .toList());
        }
        for (String folder : List.of("data", "log")) {
            assertEquals(
                    "rwx------",
                    PosixFilePermissions.toString(
                            Files.getPosixFilePermissions(node.home().resolve(folder))));
        }
    }
}

package radio.trellis.suite;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.Dialogue;
import radio.trellis.suite.harness.EverySection;
import radio.trellis.suite.harness.Loopback;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;
import radio.trellis.suite.harness.Unchecked;

/** What sysops and scripts type is still there: see cnf/baseline/README.md. */
class CompatibilityIT {
    private static final List<String> NAMED_BY_SECTIONS = List.of("ECHO", "WHO");

    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void noReleasedNameHasGone() throws IOException {
        SortedSet<String> today = new TreeSet<>();
        today.addAll(keys());
        NodeProcess node = bed.node(EverySection.configuration());
        today.addAll(shellCommands(node));
        today.addAll(promptCommands(node));
        today.addAll(commandLine());
        today.addAll(routes());
        Files.write(Product.root().resolve("integration-tests/suite/target/names.txt"), today);

        List<String> released = Files.readAllLines(Product.root().resolve("cnf/baseline/names.txt"));

        assertFalse(released.isEmpty());
        assertEquals(
                List.of(),
                released.stream().filter(name -> !today.contains(name)).toList());
    }

    @Test
    void theFirstReleasesConfigurationStillStartsEveryService() throws IOException {
        String saved = Files.readString(
                Product.root().resolve("integration-tests/suite/src/test/resources/formats/trellis.conf"));

        NodeProcess node = bed.node(EverySection.withFreePorts(saved));

        assertFalse(node.log().matches("(?s).*(is skipped|did not start|ERROR).*"), node::log);
        assertEquals(
                "nothing changed", node.shell("node:reload").lines().findFirst().orElseThrow());
    }

    /** {@code ReferenceIT} shows that the page is what the plugins declare. */
    private static List<String> keys() throws IOException {
        List<String> keys = new ArrayList<>();
        String section = "";
        for (String line : Files.readAllLines(Product.root().resolve("docs/reference.md"))) {
            if (line.startsWith("## ")) {
                section = "trellis.conf: " + line.split("`")[1];
                keys.add(section);
            } else if (line.startsWith("| `")) {
                keys.add(section + " " + line.split("`")[1]);
            }
        }
        return keys;
    }

    private static List<String> shellCommands(NodeProcess node) {
        String help = node.shell("help");
        return all("(?m)^([\\w-]+:[\\w-]+)", help)
                .map(command -> "shell: " + command)
                .toList();
    }

    /** Those that a sysop is offered, with each abbreviation that means one. */
    private List<String> promptCommands(NodeProcess node) {
        int telnet = Loopback.freePort();
        node.shell("config:set telnet listen=" + telnet);
        node.shell("config:set user N0USR level=255");
        node.shell("config:set prompt hosts=near@" + Loopback.address(telnet));
        Dialogue sysop = bed.tcp(telnet).send("N0USR\r\nsecret\r\n");
        sysop.expect("Welcome");

        List<String> names = new ArrayList<>();
        for (String command : all("(\\S+)", ask(sysop, "?"))
                .filter(command -> !NAMED_BY_SECTIONS.contains(command))
                .toList()) {
            String help = ask(sysop, "? " + command);
            IntStream.rangeClosed(1, command.length())
                    .mapToObj(length -> command.substring(0, length))
                    .filter(word -> ask(sysop, "? " + word).equals(help))
                    .forEach(word -> names.add("prompt: " + word + " is " + command));
        }
        String subcommands = sysop.send("SYS ?\r\nV\r\n").expect("Version");
        all("(?m)^(SYS [A-Z]+)", subcommands).forEach(command -> names.add("prompt: " + command));
        return names;
    }

    private static String ask(Dialogue prompt, String line) {
        prompt.send(line + "\r\n").expect("HILL:N0NOD} ");
        return prompt.expect("\r\n");
    }

    private List<String> commandLine() {
        List<String> names = new ArrayList<>();
        for (String command : all("(?m)^  ([a-z][a-z-]*) ", output("--help")).toList()) {
            names.add("trellis " + command);
            all("(?<![\\w-])(--[a-z][a-z-]*)", output(command, "--help"))
                    .forEach(option -> names.add("trellis " + command + " " + option));
        }
        return names;
    }

    private static List<String> routes() throws IOException {
        try (Stream<Path> files = Files.walk(Product.root().resolve("bundles/admin/web/src/main/java"))) {
            return files.filter(Files::isRegularFile)
                    .flatMap(file -> all("\"((?:GET|POST) /[^\"]*)\"", Unchecked.get(() -> Files.readString(file))))
                    .map(route -> "http: " + route)
                    .toList();
        }
    }

    private String output(String... arguments) {
        Program program = bed.trellis(arguments);
        assertEquals(0, program.awaitExit());
        return program.output();
    }

    private static Stream<String> all(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1));
    }
}

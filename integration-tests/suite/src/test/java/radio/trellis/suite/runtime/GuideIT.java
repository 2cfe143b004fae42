package radio.trellis.suite.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import radio.trellis.suite.harness.NodeProcess;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Program;
import radio.trellis.suite.harness.TestBed;

/** The guide's first example is a whole file, and each of the others is added to it. */
class GuideIT {
    private static final Pattern EXAMPLE = Pattern.compile("(?ms)^```ini\n(.*?)^```$");
    private static final Pattern HEADING = Pattern.compile("(?m)^ *\\[[^]]+] *(;|$)");

    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void theFirstExampleIsWhatInitWrites() throws IOException {
        Path home = bed.folder("home");
        String typed = guide().lines()
                .filter(line -> line.startsWith("    trellis init "))
                .findFirst()
                .orElseThrow();
        List<String> arguments = new ArrayList<>(List.of(typed.strip().split(" ")));
        arguments.remove("trellis");
        arguments.addAll(List.of("--listen", "0", "--home", home.toString()));

        assertEquals(0, bed.trellis(arguments.toArray(String[]::new)).awaitExit());
        assertEquals(settings(examples().get(0)), settings(Files.readString(home.resolve("trellis.conf"))));
    }

    @Test
    void eachExamplePassesTheCheckAloneAndWithAllTheOthers() throws IOException {
        List<String> examples = examples();
        assertTrue(examples.size() > 1);
        assertFalse(HEADING.matcher(EXAMPLE.matcher(guide()).replaceAll("")).find(), "an example is not marked as ini");

        for (String example : examples.subList(1, examples.size())) {
            check(examples.get(0) + example);
        }
        check(String.join("\n", examples));
    }

    private static String guide() throws IOException {
        return Files.readString(Product.root().resolve("docs/guide.md"));
    }

    private static List<String> examples() throws IOException {
        return EXAMPLE.matcher(guide())
                .results()
                .map(example -> example.group(1))
                .toList();
    }

    private static List<String> settings(String file) {
        return file.lines()
                .map(line -> line.replaceFirst(";.*", "").strip())
                .filter(line -> !line.isEmpty())
                .toList();
    }

    private void check(String configuration) {
        NodeProcess node = bed.stoppedNode(configuration);
        Program check = bed.trellis("check", "--home", node.home().toString());
        assertEquals(0, check.awaitExit(), () -> check.output() + configuration);
    }
}

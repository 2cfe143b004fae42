package radio.trellis.suite.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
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

    @RegisterExtension
    final TestBed bed = new TestBed();

    @Test
    void eachExamplePassesTheCheckAloneAndWithAllTheOthers() throws IOException {
        String guide = Files.readString(Product.root().resolve("docs/guide.md"));
        List<String> examples = EXAMPLE.matcher(guide)
                .results()
                .map(example -> example.group(1))
                .toList();
        assertTrue(examples.size() > 1);
        assertFalse(
                Pattern.compile("(?m)^ *\\[[^]]+] *(;|$)")
                        .matcher(EXAMPLE.matcher(guide).replaceAll(""))
                        .find(),
                "an example is not marked as ini");

        for (String example : examples.subList(1, examples.size())) {
            check(examples.get(0) + example);
        }
        check(String.join("\n", examples));
    }

    private void check(String configuration) {
        NodeProcess node = bed.stoppedNode(configuration);
        Program check = bed.trellis("check", "--home", node.home().toString());
        assertEquals(0, check.awaitExit(), () -> check.output() + configuration);
    }
}

package radio.trellis.fuzz;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.config.Outcome;
import radio.trellis.api.config.SectionCheck;
import radio.trellis.config.internal.ini.Problems;
import radio.trellis.config.internal.plan.Planner;
import radio.trellis.config.internal.plan.Tolerance;
import radio.trellis.config.internal.schema.Form;
import radio.trellis.config.internal.schema.MetatypeReader;
import radio.trellis.config.internal.schema.Schema;

/** What {@code trellis check} does, with the keys and checks of every bundle on the class path and no framework. */
final class Shipped {
    private static final Pattern CHECK =
            Pattern.compile("(?s)name=\"" + SectionCheck.PID + "\"(.*?)<service>.*<implementation class=\"([^\"]+)\"");
    private static final Lazy<Shipped> FOUND = new Lazy<>(Shipped::new);

    private final Map<String, List<SectionCheck>> checks = new HashMap<>();
    private final Schema schema;

    private Shipped() throws IOException, ReflectiveOperationException {
        List<Form> forms = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            Path root = entry.endsWith(".jar")
                    ? FileSystems.newFileSystem(Path.of(entry)).getPath("/")
                    : Path.of(entry);
            if (Files.isDirectory(root.resolve("radio/trellis"))) {
                List<URL> metatype = new ArrayList<>();
                for (Path file : xmlIn(root.resolve("OSGI-INF/metatype"))) {
                    metatype.add(file.toUri().toURL());
                }
                forms.addAll(new MetatypeReader().read(entry, true, metatype));
                for (Path file : xmlIn(root.resolve("OSGI-INF"))) {
                    addCheck(Files.readString(file));
                }
            }
        }
        schema = new Schema(forms);
    }

    static Outcome check(String text) {
        Problems problems = new Problems("trellis.conf");
        Shipped shipped = FOUND.get();
        Planner.plan(
                text, shipped.schema, pid -> shipped.checks.getOrDefault(pid, List.of()), Tolerance.NONE, problems);
        return problems.outcome(List.of());
    }

    static Schema schema() {
        return FOUND.get().schema;
    }

    private void addCheck(String component) throws ReflectiveOperationException {
        Matcher declared = CHECK.matcher(component);
        if (declared.find()) {
            SectionCheck check = (SectionCheck)
                    Class.forName(declared.group(2)).getConstructor().newInstance();
            Pattern.compile("trellis\\.[\\w.-]+")
                    .matcher(declared.group(1))
                    .results()
                    .forEach(pid -> checks.computeIfAbsent(pid.group(), unused -> new ArrayList<>())
                            .add(check));
        }
    }

    private static List<Path> xmlIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
            return files.filter(file -> file.toString().endsWith(".xml"))
                    .sorted()
                    .toList();
        }
    }
}

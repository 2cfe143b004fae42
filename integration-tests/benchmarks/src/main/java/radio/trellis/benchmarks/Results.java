package radio.trellis.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import radio.trellis.suite.harness.Unchecked;

/** Markdown that goes to the terminal and to results.md as it is made. */
final class Results {
    private final Path folder;
    private final Path page;

    Results(Path folder) throws IOException {
        this.folder = folder;
        this.page = Files.writeString(folder.resolve("results.md"), "");
        paragraph(format(
                "%d cores of %s (%s), Java %s.",
                Runtime.getRuntime().availableProcessors(),
                procValue(Path.of("/proc/cpuinfo"), "model name").orElse("an unnamed processor"),
                System.getProperty("os.arch"),
                System.getProperty("java.version")));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    /** The value of the first {@code key: value} line in a file under /proc. */
    static Optional<String> procValue(Path file, String key) {
        return Unchecked.get(() -> Files.readAllLines(file)).stream()
                .filter(line -> line.startsWith(key))
                .map(line -> line.substring(line.indexOf(':') + 1).strip())
                .findFirst();
    }

    void begin(String heading) {
        paragraph("## " + heading);
        paragraph(format(
                "Load average at the start: %.1f.",
                ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage()));
    }

    void paragraph(String text) {
        write("\n" + text + "\n");
    }

    void table(List<String> headings) {
        write("\n");
        row(headings);
        row(Collections.nCopies(headings.size(), "---"));
    }

    void row(List<String> cells) {
        write("| " + String.join(" | ", cells) + " |\n");
    }

    void picture(String name, String description, String svg) {
        Unchecked.run(() -> Files.writeString(folder.resolve(name), svg));
        paragraph("![" + description + "](" + name + ")");
    }

    private void write(String text) {
        System.out.print(text);
        Unchecked.run(() -> Files.writeString(page, text, StandardOpenOption.APPEND));
    }
}

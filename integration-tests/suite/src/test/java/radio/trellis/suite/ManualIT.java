package radio.trellis.suite;

import static java.util.stream.Collectors.toCollection;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radio.trellis.suite.harness.Product;
import radio.trellis.suite.harness.Unchecked;

/** What the manual says of the tests is true of them. */
class ManualIT {
    private static final Pattern MARK = Pattern.compile("@Limit\\(((?:\"(?:[^\"\\\\]|\\\\.)*\"|[^\")])*)\\)");
    private static final Pattern TEXT = Pattern.compile("\"((?:[^\"\\\\]|\\\\.)*)\"");
    private static final Pattern TEST = Pattern.compile("`([A-Z]\\w*(?:Test|IT))(?:\\.(\\w+))?`");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");

    @Test
    void everyLimitInTheTableIsTriedAndEveryLimitThatIsTriedIsInTheTable() throws IOException {
        Set<String> listed = read(Product.root().resolve("docs/limits.md"))
                .lines()
                .filter(line -> line.matches("\\| [a-z].*"))
                .map(row -> row.split(" ?\\| "))
                .map(cells -> cells[1] + ": " + cells[2])
                .collect(toCollection(TreeSet::new));
        Set<String> tried = tests().stream()
                .flatMap(test -> MARK.matcher(read(test)).results())
                .flatMap(mark -> TEXT.matcher(mark.group(1)).results())
                .map(name -> name.group(1))
                .collect(toCollection(TreeSet::new));

        assertFalse(listed.isEmpty());
        assertEquals(
                List.of(), listed.stream().filter(row -> !tried.contains(row)).toList(), "never tried");
        assertEquals(
                List.of(), tried.stream().filter(row -> !listed.contains(row)).toList(), "not in the table");
    }

    @Test
    void everyTestThatAPageNamesExists() throws IOException {
        List<Path> tests = tests();
        List<String> missing = pages().stream()
                .flatMap(page -> TEST.matcher(read(page)).results())
                .filter(named -> tests.stream()
                        .filter(test -> test.endsWith(named.group(1) + ".java"))
                        .noneMatch(test -> named.group(2) == null || read(test).contains(" " + named.group(2) + "(")))
                .map(named -> named.group())
                .toList();

        assertEquals(List.of(), missing);
    }

    @Test
    void everyLinkLeadsSomewhere() throws IOException {
        List<String> broken = new ArrayList<>();
        for (Path page : pages()) {
            LINK.matcher(read(page)).results().forEach(link -> {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                if (Files.notExists(target)
                        || (link.group(2) != null && !anchorsOf(target).contains(link.group(2)))) {
                    broken.add(page.getFileName() + ": " + link.group());
                }
            });
        }

        assertEquals(List.of(), broken);
    }

    private static List<String> anchorsOf(Path page) {
        return read(page)
                .lines()
                .filter(line -> line.matches("#+ .*"))
                .map(heading -> heading.replaceFirst("#+ ", "")
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Product.root().resolve("docs"))) {
            return Stream.concat(docs, Stream.of(Product.root().resolve("README.md")))
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
    }

    /** Build folders are left out, since other tests are changing them. */
    private static List<Path> tests() throws IOException {
        List<Path> tests = new ArrayList<>();
        Files.walkFileTree(Product.root(), new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                return folder.endsWith("target") || folder.endsWith(".git")
                        ? FileVisitResult.SKIP_SUBTREE
                        : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (file.getFileName().toString().matches(".*(Test|IT)\\.java")) {
                    tests.add(file);
                }
                return FileVisitResult.CONTINUE;
            }
        });
        return tests;
    }

    private static String read(Path file) {
        return Unchecked.get(() -> Files.readString(file));
    }
}

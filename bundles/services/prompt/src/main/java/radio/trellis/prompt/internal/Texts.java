package radio.trellis.prompt.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.text.TextFiles;

/** The sysop's texts in the home's {@code text} folder. They are read when asked for, so an edit shows at once. */
final class Texts {
    /** Over four minutes at 1200 bit/s. */
    static final int MAX_LENGTH = 32 * 1024;

    private static final Pattern FILE = Pattern.compile("(?i)([\\w-]+)\\.(?:txt|inf)");
    private static final Pattern NOT_A_TOPIC = Pattern.compile("(welcome|motd|help|info)(-.*)?");

    private final Path folder;
    private final Troubles troubles;
    private final Set<Path> unreadable = new HashSet<>();

    Texts(Path folder, Troubles troubles) {
        this.folder = folder;
        this.troubles = troubles;
    }

    /** {@code NAME-PORT.txt}, or else {@code NAME.txt}. */
    Optional<List<String>> forPort(String name, Optional<String> port) {
        Map<String, Path> files = files();
        return port.map(on -> files.get(name + "-" + on))
                .or(() -> Optional.ofNullable(files.get(name)))
                .flatMap(this::read);
    }

    /** The name is only ever compared with those in the folder, so it cannot choose a path. */
    Optional<List<String>> topic(String name) {
        return Optional.ofNullable(files().get(name.toLowerCase(Locale.ROOT))).flatMap(this::read);
    }

    List<String> topics() {
        return files().keySet().stream()
                .filter(name -> !NOT_A_TOPIC.matcher(name).matches())
                .map(Words::upper)
                .toList();
    }

    private Map<String, Path> files() {
        Map<String, Path> files = new TreeMap<>();
        if (Files.isDirectory(folder)) {
            try (Stream<Path> listing = Files.list(folder)) {
                listing.sorted().forEach(file -> {
                    Matcher name = FILE.matcher(file.getFileName().toString());
                    if (name.matches() && Files.isRegularFile(file)) {
                        files.put(name.group(1).toLowerCase(Locale.ROOT), file);
                    }
                });
                troubles.clear(folder.toString());
            } catch (IOException | UncheckedIOException e) {
                troubles.report(folder.toString(), "cannot list " + folder + ": " + e);
            }
        }
        List.copyOf(unreadable).stream()
                .filter(file -> !files.containsValue(file))
                .forEach(this::forgetTrouble);
        return files;
    }

    private Optional<List<String>> read(Path file) {
        try {
            String text = TextFiles.read(file);
            if (text.length() > MAX_LENGTH) {
                throw new IOException("it is longer than the limit of " + MAX_LENGTH + " characters");
            }
            forgetTrouble(file);
            return Optional.of(
                    text.stripTrailing().lines().map(String::stripTrailing).toList());
        } catch (IOException e) {
            unreadable.add(file);
            troubles.report(file.toString(), "cannot send " + file + ": " + e.getMessage());
            return Optional.empty();
        }
    }

    private void forgetTrouble(Path file) {
        unreadable.remove(file);
        troubles.clear(file.toString());
    }
}

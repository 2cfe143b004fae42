package radio.trellis.config.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.file.DurableFiles;
import radio.trellis.api.text.TextFiles;
import radio.trellis.config.internal.plan.Plan;
import radio.trellis.config.internal.plan.Setting;
import radio.trellis.config.internal.schema.Schema;

/**
 * The PIDs that this node's file has used. They tell the section of a plugin that has gone, which must not keep the
 * node from starting, from a misspelt one.
 */
final class SeenSections {
    private static final String KIND = "trellis-sections ";
    private static final String VERSION = KIND + 1;
    private static final Logger LOG = LoggerFactory.getLogger(SeenSections.class);

    private final Path file;
    private final Set<String> pids = new TreeSet<>();
    private boolean fromLaterRelease;

    SeenSections(Path file) {
        this.file = file;
        try {
            List<String> lines =
                    Files.exists(file) ? TextFiles.read(file).lines().toList() : List.of();
            if (lines.indexOf(VERSION) == 0) {
                pids.addAll(lines.subList(1, lines.size()));
            } else if (!lines.isEmpty() && lines.get(0).startsWith(KIND)) {
                fromLaterRelease = true;
                LOG.warn("{} was written by a later Trellis, and is left as it is", file);
            }
        } catch (IOException e) {
            LOG.warn("Cannot read {}: {}", file, e.toString());
        }
    }

    boolean contains(String pid) {
        return pids.contains(pid) || pids.contains(pid + Schema.NAMED);
    }

    void add(Plan plan) {
        if (pids.addAll(Stream.concat(
                                plan.settings().stream().map(Setting::pid),
                                plan.skipped().stream().map(Plan.Skipped::pid))
                        .toList())
                && !fromLaterRelease) {
            try {
                DurableFiles.write(file, Bytes.utf8(VERSION + "\n" + String.join("\n", pids) + "\n"));
            } catch (IOException e) {
                LOG.warn("Cannot write {}: {}", file, e.toString());
            }
        }
    }
}

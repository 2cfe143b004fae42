package radio.trellis.runtime.importer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns another program's configuration into one that the node's own check accepts. */
public final class Importer {
    private static final int MAX_CHECKS = 100;
    private static final Pattern ERROR = Pattern.compile("(\\d+): (.*)", Pattern.DOTALL);

    /** The programs whose files are read, each with a line that gives its file away. */
    public enum Program {
        DIGIPLEX("\\[[ \\t]*(DIGIPLEX|INTERFACE|LISTENER)[ \\t]*]"),
        APRX("<(aprsis|interface|beacon|digipeater|logging)>"),
        BPQ("(NODECALL|ENDPORT|NODEALIAS)\\b"),
        DIREWOLF("(MYCALL|ADEVICE\\d?|MODEM|IGLOGIN)[ \\t]");

        private final String mark;

        Program(String mark) {
            this.mark = mark;
        }
    }

    /** Decodes a file. */
    public interface Reader {
        String read(Path file) throws IOException;
    }

    /** The node's check. */
    public interface Check {
        /** Each as {@code LINE: message}, or just a message. */
        List<String> errorsIn(String configuration) throws IOException;
    }

    /**
     * What an import made.
     *
     * @param texts by their names in the home's text folder
     * @param report what was not carried over, or was changed
     * @param toFillIn what the sysop must put right before the check passes
     */
    public record Result(String configuration, Map<String, String> texts, List<String> report, List<String> toFillIn) {}

    private final Sources sources;
    private final Draft draft = new Draft();
    private final Map<Draft.Row, String> placeholders = new LinkedHashMap<>();
    private final Set<String> otherErrors = new LinkedHashSet<>();

    /** Reads the file, and those that belong to it. With no program given, the file's content tells. */
    public Importer(Path file, Optional<Program> given, Reader reader) throws IOException {
        sources = new Sources(reader);
        switch (given.isPresent() ? given.get() : recognise(file, sources.text(file))) {
            case DIGIPLEX -> new Digiplex(sources, file, draft).convert();
            case APRX -> new Aprx(sources, file, draft).convert();
            case BPQ -> new Bpq(new BpqFile(sources, file), draft).convert();
            case DIREWOLF -> new DireWolf(sources, file, draft).convert();
        }
    }

    /** Leaves out whatever the check refuses, so that no range or rule has to be repeated here. */
    public Result finish(Check check, boolean withTexts) throws IOException {
        int checks = 0;
        while (removeRefused(check)) {
            if (++checks == MAX_CHECKS) {
                throw new IOException("the file has too many values that cannot be used; nothing was imported");
            }
        }
        if (!withTexts) {
            draft.textOrigins().forEach(text -> text.skip("a text needs a file of its own, which --write makes"));
        }
        StringBuilder text = new StringBuilder("; Made by 'trellis import'. After a change, run 'trellis check'.\n");
        List<String> toFillIn = new ArrayList<>(otherErrors);
        int line = 1;
        for (Draft.Row row : draft.rows()) {
            line += row.key().isEmpty() ? 2 : 1;
            text.append(row.key().isEmpty() ? "\n" : "").append(row.text());
            if (placeholders.containsKey(row)) {
                text.append(" ; FILL IN");
                toFillIn.add("line " + line + ", [" + row.section().heading() + "] " + placeholders.get(row));
            }
            text.append('\n');
            if (row.key().isEmpty()) {
                for (String comment : row.section().comments()) {
                    text.append("; ").append(comment).append('\n');
                    line++;
                }
            }
        }
        return new Result(text.toString(), draft.texts(), sources.report(), toFillIn);
    }

    private boolean removeRefused(Check check) throws IOException {
        List<Draft.Row> rows = draft.rows();
        placeholders.clear();
        otherErrors.clear();
        Set<Draft.Row> refused = new HashSet<>();
        for (String error : check.errorsIn(rows.stream().map(Draft.Row::text).collect(Collectors.joining("\n")))) {
            Matcher located = ERROR.matcher(error);
            if (!located.matches()) {
                otherErrors.add(error);
                continue;
            }
            Draft.Row row = rows.get(Integer.parseInt(located.group(1)) - 1);
            if (row.section().needsSysop(row.key())) {
                placeholders.putIfAbsent(row, Section.withoutSecret(row.key(), located.group(2)));
            } else if (refused.add(row) && !row.section().refuse(row.key(), located.group(2))) {
                draft.remove(row.section());
            }
        }
        return !refused.isEmpty();
    }

    private static Program recognise(Path file, String text) throws IOException {
        for (Program program : Program.values()) {
            if (Pattern.compile("(?im)^\\h*" + program.mark).matcher(text).find()) {
                return program;
            }
        }
        throw new IOException(file + " does not look like DIGIPLEX.INI, bpq32.cfg, direwolf.conf or aprx.conf;"
                + " if it is one, say which with --from");
    }
}

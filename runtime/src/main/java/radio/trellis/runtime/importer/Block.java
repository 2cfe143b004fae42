package radio.trellis.runtime.importer;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The settings of one part of the old file. */
final class Block {
    private final List<Statement> statements = new ArrayList<>();

    void add(Statement statement) {
        statements.add(statement);
    }

    List<Statement> all() {
        return statements;
    }

    List<Statement> all(String... keys) {
        List<String> wanted = List.of(keys);
        return statements.stream().filter(each -> wanted.contains(each.key())).toList();
    }

    /** Those of these settings whose value matches a pattern, in any letter case. */
    List<Statement> matching(String pattern, String... keys) {
        return all(keys).stream()
                .filter(each -> each.value().matches("(?i)" + pattern))
                .toList();
    }

    /** The last setting with one of these keys, unless it is empty. Earlier ones are reported as replaced. */
    Optional<Statement> find(String... keys) {
        List<Statement> found = all(keys);
        if (found.isEmpty()) {
            return Optional.empty();
        }
        Statement last = found.get(found.size() - 1);
        found.subList(0, found.size() - 1).forEach(earlier -> earlier.skip("replaced by " + last.place()));
        return Optional.of(last).filter(statement -> !statement.value().isEmpty());
    }

    /** The value of a setting that the caller is about to act on. */
    String use(String key, String otherwise) {
        return find(key).map(Statement::carry).map(Statement::value).orElse(otherwise);
    }

    /** As {@link #use}, for a whole number. Anything else is reported. */
    int number(String key, int otherwise) {
        Optional<Statement> found = find(key);
        found.filter(each -> Words.number(each.value(), -1) < 0).ifPresent(each -> each.skip("it is not a number"));
        return Words.number(use(key, ""), otherwise);
    }

    void skip(String reason, String... keys) {
        all(keys).forEach(statement -> statement.skip(reason));
    }

    void skipAll(String reason) {
        statements.forEach(statement -> statement.skip(reason));
    }
}

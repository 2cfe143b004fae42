package radio.trellis.config.internal.schema;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the word that a sysop meant. */
public final class Spelling {
    private static final int MAX_LISTED = 24;
    private static final int MIN_ABBREVIATION = 3;

    private Spelling() {}

    /** {@code did you mean 'address'?}, or else what there is to choose from. */
    public static String advice(String typed, String plural, Collection<String> known) {
        return closest(typed, known)
                .map(word -> "did you mean '" + word + "'?")
                .orElseGet(() -> choices(plural, known));
    }

    public static String choices(String plural, Collection<String> known) {
        if (known.isEmpty()) {
            return "there are no " + plural;
        }
        String listed = known.stream().limit(MAX_LISTED).collect(Collectors.joining(", "));
        return "the " + plural + " are " + listed + (known.size() > MAX_LISTED ? " and more" : "");
    }

    /** The nearest word, if it is a slip of the fingers away; or else the only one of which this is a part. */
    public static Optional<String> closest(String typed, Collection<String> known) {
        String word = typed.toLowerCase(Locale.ROOT);
        int allowed = word.length() < 6 ? 1 : word.length() < 12 ? 2 : 3;
        List<String> longer = known.stream()
                .filter(other -> word.length() >= MIN_ABBREVIATION && other.contains(word))
                .toList();
        return known.stream()
                .filter(other ->
                        Math.abs(other.length() - word.length()) <= allowed && distance(word, other) <= allowed)
                .min(Comparator.comparingInt(other -> distance(word, other)))
                .or(() -> longer.size() == 1 ? Optional.of(longer.get(0)) : Optional.empty());
    }

    /** How many letters must be added, dropped, changed or swapped with their neighbour. */
    private static int distance(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int changed = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(changed, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}

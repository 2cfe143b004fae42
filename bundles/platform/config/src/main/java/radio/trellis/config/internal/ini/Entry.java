package radio.trellis.config.internal.ini;

import java.util.List;

/**
 * A {@code key = value} line.
 *
 * @param key in lower case
 * @param value without its quotes
 * @param items the value read as a list
 * @param start the column at which the value starts, quotes included
 * @param end the column after it
 */
public record Entry(String key, String value, List<String> items, int line, int start, int end) {}

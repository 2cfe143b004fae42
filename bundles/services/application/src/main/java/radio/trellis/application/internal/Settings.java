package radio.trellis.application.internal;

import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.connection.Address;
import radio.trellis.api.terminal.Dialect;

/**
 * An {@code [application NAME]} section.
 *
 * @param name in capitals
 * @param address the TCP service; if there is none, {@code command} is run for each caller
 * @param sendCall whether the caller's callsign goes first, on a line of its own
 */
public record Settings(
        String name,
        Optional<Callsign> call,
        Optional<Address> address,
        List<String> command,
        Dialect dialect,
        boolean sendCall,
        int maxCallers) {
    static final int MAX_CALLERS = 16;

    private static final Pattern WORD = Pattern.compile("\\s*(?:\"([^\"]*)\"|'([^']*)'|([^\\s\"']+))(?:\\s+|$)");

    public static Settings defaults(String name, Callsign call, Address address) {
        return new Settings(name, Optional.of(call), Optional.of(address), List.of(), Dialect.CRLF, true, MAX_CALLERS);
    }

    /** Splits a command at spaces. A whole word may stand in quotes; nothing else is special. */
    static List<String> words(String command) {
        // Quotes around a whole value are the file's own, and do not arrive here.
        if (command.contains(" ") && new File(command).isFile()) {
            return List.of(command);
        }
        List<String> words = new ArrayList<>();
        Matcher word = WORD.matcher(command);
        while (word.regionStart() < command.length()) {
            if (!word.lookingAt()) {
                throw new IllegalArgumentException(
                        "a quote must be closed, and stand around a whole word; no shell reads this");
            }
            words.add(Stream.of(word.group(1), word.group(2), word.group(3))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow());
            word.region(word.end(), command.length());
        }
        return words;
    }

    /** Where the prompt reaches it. */
    Address local() {
        return Address.local(name);
    }
}

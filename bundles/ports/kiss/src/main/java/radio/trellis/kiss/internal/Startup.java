package radio.trellis.kiss.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.time.Durations;

/** What is typed at a TNC to put it into KISS mode. */
public record Startup(List<Step> steps, boolean escapeLetterC) {
    public static final Startup NONE = new Startup(List.of(), false);

    static final String KINDS =
            "kiss, tnc2, tm-d700, tm-d710, tm-d710-9600, kantronics, kantronics-xkiss and scs-tracker";

    private static final Duration AFTER_COMMAND = Duration.ofSeconds(1);
    private static final Duration AFTER_RESET = Duration.ofSeconds(3);
    private static final Duration LONGEST_WAIT = Duration.ofMinutes(1);
    private static final int LONGEST_COMMAND = 256;
    private static final Pattern WAIT = Pattern.compile("(?i)wait\\s+(.*)");
    private static final Pattern ESCAPE = Pattern.compile("\\\\(x\\p{XDigit}{2})?");

    /** Text to send, and how long the TNC then needs. */
    public record Step(Bytes text, Duration pause) {}

    /**
     * The sysop's own commands, then those of a kind of TNC.
     *
     * @throws IllegalArgumentException naming a command that cannot be sent
     */
    public static Startup of(String preset, List<String> own) {
        String kind = preset.toLowerCase(Locale.ROOT);
        List<Step> steps = new ArrayList<>();
        own.forEach(command -> steps.add(step(command)));
        commandsFor(kind).forEach(command -> steps.add(step(command)));
        if (!steps.isEmpty()) {
            // Ends whatever line the TNC thinks is being typed.
            steps.add(0, step(""));
        }
        return new Startup(List.copyOf(steps), kind.equals("tm-d700"));
    }

    private static List<String> commandsFor(String kind) {
        return switch (kind) {
            case "kiss" -> List.of();
            case "tnc2", "tm-d700" -> List.of("KISS ON", "RESTART");
            case "tm-d710" -> List.of("TC 1", "TN 2,0", "wait 3s", "HBAUD 1200", "KISS ON", "RESTART");
            case "tm-d710-9600" -> List.of("TC 1", "TN 2,0", "wait 3s", "HBAUD 9600", "KISS ON", "RESTART");
            case "kantronics" -> List.of("INTFACE KISS", "RESET");
            case "kantronics-xkiss" -> List.of("INTFACE XKISS", "RESET");
            case "scs-tracker" -> List.of("\\x18\\x1b@K");
            default ->
                throw new IllegalArgumentException("'" + kind + "' is not a known kind of TNC; there are " + KINDS);
        };
    }

    private static Step step(String command) {
        Matcher wait = WAIT.matcher(command);
        if (wait.matches()) {
            Duration pause = Durations.parse(wait.group(1));
            if (pause.compareTo(LONGEST_WAIT) > 0) {
                throw new IllegalArgumentException("'" + command + "' is longer than the limit of one minute");
            }
            return new Step(Bytes.EMPTY, pause);
        }
        if (command.length() > LONGEST_COMMAND || !command.chars().allMatch(c -> c >= ' ' && c <= '~')) {
            throw new IllegalArgumentException(
                    "a command is up to " + LONGEST_COMMAND + " ASCII characters; write any other byte like \\x1b");
        }
        boolean resets = command.equalsIgnoreCase("RESET") || command.equalsIgnoreCase("RESTART");
        return new Step(Bytes.latin1(unescape(command) + "\r"), resets ? AFTER_RESET : AFTER_COMMAND);
    }

    private static String unescape(String command) {
        return ESCAPE.matcher(command).replaceAll(escape -> {
            if (escape.group(1) == null) {
                throw new IllegalArgumentException("in '" + command + "', a backslash must start a byte like \\x1b");
            }
            return Matcher.quoteReplacement(
                    Character.toString(Integer.parseInt(escape.group(1).substring(1), 16)));
        });
    }
}

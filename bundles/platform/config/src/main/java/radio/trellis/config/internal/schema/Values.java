package radio.trellis.config.internal.schema;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import radio.trellis.api.common.Callsign;
import radio.trellis.api.common.Endpoint;
import radio.trellis.api.config.Format;
import radio.trellis.api.config.Sections;
import radio.trellis.api.connection.Address;
import radio.trellis.api.time.Durations;

/** Turns what was typed into the value that a component receives. */
public final class Values {
    private static final Pattern WHOLE = Pattern.compile("[+-]?\\d{1,30}");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d{1,30}(\\.\\d{0,30})?|\\.\\d{1,30})");

    private final List<String> ports;

    /** Takes the names of the file's ports, in lower case. */
    public Values(List<String> ports) {
        this.ports = ports;
    }

    /**
     * Reads a value, or one item of a list.
     *
     * @throws IllegalArgumentException saying what is wrong, and never quoting a secret
     */
    public Object read(Key key, String text) {
        if (key.isSecret()) {
            return checkLength(key, text);
        }
        String value = key.options().isEmpty() ? text : option(key, text);
        if (key.isDuration()) {
            long millis = Durations.parse(value).toMillis();
            checkRange(key, text, BigDecimal.valueOf(millis));
            value = Long.toString(millis);
        }
        return switch (key.type()) {
            case "Boolean" -> isOn(value);
            case "Long" -> whole(key, value, Long.MAX_VALUE);
            case "Integer" -> (int) whole(key, value, Integer.MAX_VALUE);
            case "Short" -> (short) whole(key, value, Short.MAX_VALUE);
            case "Byte" -> (byte) whole(key, value, Byte.MAX_VALUE);
            case "Double" -> decimal(key, value).doubleValue();
            case "Float" -> decimal(key, value).floatValue();
            case "Char", "Character" -> character(value);
            default -> key.isDuration() ? value : checkLength(key, formatted(key, value));
        };
    }

    /** A bound or a default from Metatype, as the sysop would type it. */
    public static String show(Key key, String declared) {
        if (key.isDuration() && WHOLE.matcher(declared).matches()) {
            return Durations.format(Duration.ofMillis(Long.parseLong(declared)));
        }
        if (key.type().equals("Boolean")) {
            return Boolean.parseBoolean(declared) ? "yes" : "no";
        }
        return key.options().isEmpty() ? declared : Key.spelling(declared);
    }

    /** {@code from 1 to 7}, {@code at least 1s}; or empty text if there is no bound. */
    public static String range(Key key) {
        Optional<String> min = key.min().map(bound -> show(key, bound));
        Optional<String> max = key.max().map(bound -> show(key, bound));
        if (min.isPresent() && max.isPresent()) {
            return "from " + min.get() + " to " + max.get();
        }
        return min.map(bound -> "at least " + bound)
                .or(() -> max.map(bound -> "at most " + bound))
                .orElse("");
    }

    public static boolean isWithin(Key key, BigDecimal number) {
        return key.min().map(min -> number.compareTo(new BigDecimal(min)) >= 0).orElse(true)
                && key.max()
                        .map(max -> number.compareTo(new BigDecimal(max)) <= 0)
                        .orElse(true);
    }

    private String formatted(Key key, String text) {
        return switch (key.format()) {
            case Format.CALLSIGN -> Callsign.parse(text).toString();
            case Format.OWN_CALLSIGN -> ownCallsign(text);
            case Format.PORT -> port(text);
            case Format.ENDPOINT -> Endpoint.parse(text).toString();
            case Format.ADDRESS -> {
                Address.parse(text);
                yield text;
            }
            default -> key.id().equals(Sections.NAME) && key.options().isEmpty() ? text.toLowerCase(Locale.ROOT) : text;
        };
    }

    private static String ownCallsign(String text) {
        Callsign call = Callsign.parse(text);
        if (call.isPlaceholder()) {
            throw new IllegalArgumentException("'" + text + "' is a placeholder; put your own callsign here");
        }
        return call.toString();
    }

    private String port(String text) {
        String name = text.toLowerCase(Locale.ROOT);
        if (!ports.contains(name)) {
            throw new IllegalArgumentException("unknown port '" + text + "'; " + Spelling.advice(name, "ports", ports));
        }
        return name;
    }

    private static String option(Key key, String text) {
        int index = key.optionNames().indexOf(Key.spelling(text));
        if (index < 0) {
            throw new IllegalArgumentException(
                    "unknown choice '" + text + "'; " + Spelling.advice(text, "choices", key.optionNames()));
        }
        return key.options().get(index);
    }

    private static boolean isOn(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "yes", "on", "true" -> true;
            case "no", "off", "false" -> false;
            default -> throw new IllegalArgumentException("'" + text + "' is not a switch: use yes or no");
        };
    }

    private static long whole(Key key, String text, long largest) {
        if (!WHOLE.matcher(text).matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a whole number");
        }
        BigDecimal number = new BigDecimal(text);
        checkRange(key, text, number);
        if (number.abs().compareTo(BigDecimal.valueOf(largest)) > 0) {
            throw new IllegalArgumentException("'" + text + "' is beyond the limit of " + largest);
        }
        return number.longValue();
    }

    private static BigDecimal decimal(Key key, String text) {
        if (!DECIMAL.matcher(text).matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a number such as 12 or -0.5");
        }
        BigDecimal number = new BigDecimal(text);
        checkRange(key, text, number);
        return number;
    }

    private static char character(String text) {
        if (text.length() != 1) {
            throw new IllegalArgumentException("'" + text + "' is not a single character");
        }
        return text.charAt(0);
    }

    private static void checkRange(Key key, String text, BigDecimal number) {
        if (!isWithin(key, number)) {
            throw new IllegalArgumentException("'" + text + "' is out of range: it must be " + range(key));
        }
    }

    /** On text, Metatype's bounds apply to the length. */
    private static String checkLength(Key key, String text) {
        if (!isWithin(key, BigDecimal.valueOf(text.length()))) {
            throw new IllegalArgumentException("it must be " + range(key) + " characters long");
        }
        return text;
    }
}

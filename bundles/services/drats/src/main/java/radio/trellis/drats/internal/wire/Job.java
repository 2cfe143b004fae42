package radio.trellis.drats.internal.wire;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.common.MalformedException;

/** A remote procedure call. Its arguments, like its results, are pairs of text. */
public record Job(String name, Map<String, String> arguments) {
    public static final String VERSION = "RPCGetVersion";
    public static final String LIST_FILES = "RPCFileListJob";
    public static final String PULL_FILE = "RPCPullFileJob";
    public static final String DELETE_FILE = "RPCDeleteFileJob";
    public static final String LIST_FORMS = "RPCFormListJob";
    public static final String PULL_FORM = "RPCPullFormJob";
    public static final String POSITION = "RPCPositionReport";
    public static final String CHECK_MAIL = "RPCCheckMail";

    private static final String AFTER_NAME = "\u001D";
    private static final String BETWEEN_PAIRS = "\u001E";
    private static final String AFTER_KEY = "\u001F";

    public static Job decode(String text) throws MalformedException {
        String[] parts = text.split(AFTER_NAME, -1);
        if (parts.length != 2) {
            throw new MalformedException("a D-RATS request is not a name and its arguments");
        }
        return new Job(parts[0], decodePairs(parts[1]));
    }

    public static Map<String, String> decodePairs(String text) throws MalformedException {
        Map<String, String> pairs = new LinkedHashMap<>();
        for (String pair : text.isEmpty() ? new String[0] : text.split(BETWEEN_PAIRS, -1)) {
            String[] parts = pair.split(AFTER_KEY, -1);
            if (parts.length != 2) {
                throw new MalformedException("a D-RATS request or reply has a key with no value");
            }
            pairs.put(parts[0], parts[1]);
        }
        return pairs;
    }

    public static Bytes encodePairs(Map<String, String> pairs) {
        return Bytes.utf8(new TreeMap<>(pairs)
                .entrySet().stream()
                        .map(pair -> plain(pair.getKey()) + AFTER_KEY + plain(pair.getValue()))
                        .collect(Collectors.joining(BETWEEN_PAIRS)));
    }

    public Bytes encode() {
        return Bytes.utf8(name + AFTER_NAME).concat(encodePairs(arguments));
    }

    public String argument(String key) {
        return arguments.getOrDefault(key, "");
    }

    private static String plain(String text) {
        return text.replaceAll("\\p{Cntrl}", " ");
    }
}

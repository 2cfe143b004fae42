package radio.trellis.api.text;

/** Reads printed stacks, which are all that Declarative Services keeps of a component's failure. */
public final class StackTraces {
    private static final String CAUSED_BY = "\nCaused by: ";

    private StackTraces() {}

    /** The first line of the innermost exception. */
    public static String rootCause(String printed) {
        int last = printed.lastIndexOf(CAUSED_BY);
        return printed.substring(last < 0 ? 0 : last + CAUSED_BY.length())
                .lines()
                .findFirst()
                .orElse("");
    }
}

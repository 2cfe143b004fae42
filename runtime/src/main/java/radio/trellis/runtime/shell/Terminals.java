package radio.trellis.runtime.shell;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Tells whether there is somebody to give a prompt to. */
public final class Terminals {
    /** In /proc/self/stat, counted from the field after the program's name. */
    private static final int PROCESS_GROUP = 2;

    private static final int FOREGROUND_GROUP = 5;

    private Terminals() {}

    /** Whether standard input and output are both a terminal. */
    @SuppressWarnings("SystemConsoleNull") // Java 22 and later are asked below.
    public static boolean isAttached() {
        var console = System.console();
        if (console == null) {
            return false;
        }
        try {
            // From Java 22 there may be a console with no terminal.
            return Boolean.TRUE.equals(
                    console.getClass().getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException olderJava) {
            return true;
        }
    }

    /** False after {@code trellis run &}, where touching the terminal would suspend the whole node. */
    public static boolean isInForeground() {
        try {
            String stat = Files.readString(Path.of("/proc/self/stat"), StandardCharsets.ISO_8859_1);
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            return fields[PROCESS_GROUP].equals(fields[FOREGROUND_GROUP]);
        } catch (IOException notLinux) {
            return true;
        }
    }
}

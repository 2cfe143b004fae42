package radio.trellis.runtime;

import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;

/** A failure that the sysop can act on. Its message is printed as it is, with no stack, and the exit status is 1. */
public final class LaunchException extends Exception {
    private static final long serialVersionUID = 1L;

    public LaunchException(String message) {
        super(message);
    }

    public LaunchException(String message, Throwable cause) {
        super(message, cause);
    }

    static String describe(Exception failure) {
        if (failure instanceof LaunchException) {
            return String.valueOf(failure.getMessage());
        }
        String cause = failure instanceof AccessDeniedException
                ? ": permission denied"
                : failure instanceof NoSuchFileException
                        ? ": there is no such file or folder"
                        : failure instanceof FileAlreadyExistsException ? ": a file of that name is in the way" : "";
        return "trellis: " + failure.getMessage() + cause;
    }
}

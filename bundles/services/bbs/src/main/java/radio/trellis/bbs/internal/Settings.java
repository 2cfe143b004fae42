package radio.trellis.bbs.internal;

import java.nio.file.Path;
import java.time.Duration;
import radio.trellis.api.service.Home;

/**
 * The {@code [bbs]} section.
 *
 * @param maxFileSize in bytes
 * @param maxUploads the most bytes of all uploads together; 0 takes none
 */
public record Settings(Home home, int maxUsers, Duration idle, int maxFileSize, long maxUploads) {
    static final int MAX_USERS = 200;
    static final long IDLE_MILLIS = 15 * 60_000;
    static final int MAX_FILE_SIZE = 1 << 20;
    static final int MAX_UPLOADS_MIB = 20;

    public static Settings defaults(Home home) {
        return new Settings(
                home, MAX_USERS, Duration.ofMillis(IDLE_MILLIS), MAX_FILE_SIZE, (long) MAX_UPLOADS_MIB << 20);
    }

    Path folder() {
        return home.data().resolve("bbs");
    }
}

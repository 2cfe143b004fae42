package radio.trellis.ssh.internal;

import java.nio.file.Path;
import java.security.PublicKey;
import java.util.List;

/** Opens the reader of {@code authorized_keys}, which is private to its package, to the fuzzer. */
public final class KeyFiles {
    private KeyFiles() {}

    public static List<PublicKey> keysIn(Path file) {
        return new AuthorizedKeys(file)
                .read().keys().stream().map(AuthorizedKeys.Authorized::key).toList();
    }
}

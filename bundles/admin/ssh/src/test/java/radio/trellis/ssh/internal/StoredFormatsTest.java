package radio.trellis.ssh.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.List;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The sample is a key that was made for this test, and guards nothing. */
class StoredFormatsTest {
    /** As ssh-keygen -l gives it. */
    private static final String FINGERPRINT = "SHA256:3aAAlh0xjyldZK3P4MMxaxES3lQFDVAJ3aKiiajGOdg";

    @Test
    void theSampleOpens(@TempDir Path folder) throws IOException {
        Files.writeString(folder.resolve("host-key"), sample());
        assertEquals(FINGERPRINT, fingerprint(folder));
    }

    @Test
    void aNewKeyIsPrivateAndKept(@TempDir Path home) throws IOException {
        Path folder = home.resolve("ssh");
        assertEquals(fingerprint(folder), fingerprint(folder));
        assertEquals(
                "rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(folder.resolve("host-key"))));
    }

    @Test
    void aNewerOrDamagedKeyIsRefusedAndLeftAsItIs(@TempDir Path folder) throws IOException {
        String newer = sample().replace(base64("openssh-key-v1\0"), base64("openssh-key-v2\0"));
        for (String text : List.of(newer, sample().substring(0, 100), "")) {
            Path file = Files.writeString(folder.resolve("host-key"), text);
            assertEquals(
                    "the host key " + file + " cannot be read; restore or delete it",
                    assertThrows(IllegalStateException.class, () -> HostKey.open(folder))
                            .getMessage());
            assertEquals(text, Files.readString(file));
        }
    }

    private static String fingerprint(Path folder) {
        return KeyUtils.getFingerPrint(HostKey.open(folder).getPublic());
    }

    private static String base64(String text) {
        return Base64.getEncoder().encodeToString(text.getBytes(StandardCharsets.US_ASCII));
    }

    private static String sample() throws IOException {
        try (InputStream in = StoredFormatsTest.class.getResourceAsStream("/formats/host-key")) {
            return new String(in.readAllBytes(), StandardCharsets.US_ASCII);
        }
    }
}

package radio.trellis.ssh.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.config.keys.writer.openssh.OpenSSHKeyPairResourceWriter;
import org.apache.sshd.common.keyprovider.KeyPairProvider;
import org.apache.sshd.common.util.GenericUtils;
import org.apache.sshd.common.util.security.SecurityUtils;
import radio.trellis.api.file.DurableFiles;

/** The node's own key. SSHD's provider would replace a file that it cannot read, and every client would cry foul. */
final class HostKey {
    private static final int BITS = 256;

    private HostKey() {}

    /** Makes the key if the folder has none. */
    static KeyPair open(Path folder) {
        Path file = folder.resolve("host-key");
        try {
            if (!Files.exists(file)) {
                create(folder, file);
            }
            try (InputStream in = Files.newInputStream(file)) {
                KeyPair key = GenericUtils.head(SecurityUtils.loadKeyPairIdentities(null, file::toString, in, null));
                if (key == null) {
                    throw new IOException("it holds no key");
                }
                return key;
            }
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            throw new IllegalStateException(
                    "the host key " + file + " cannot be "
                            + (Files.exists(file) ? "read; restore or delete it" : "made"),
                    e);
        }
    }

    private static void create(Path folder, Path file) throws IOException, GeneralSecurityException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        OpenSSHKeyPairResourceWriter.INSTANCE.writePrivateKey(
                KeyUtils.generateKeyPair(KeyPairProvider.ECDSA_SHA2_NISTP256, BITS), "host key", null, text);
        Files.createDirectories(folder);
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwx------"));
        }
        DurableFiles.write(file, text::writeTo);
    }
}

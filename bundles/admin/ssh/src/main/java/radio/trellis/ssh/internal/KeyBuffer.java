package radio.trellis.ssh.internal;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.PublicKey;
import java.util.Base64;
import org.apache.sshd.common.SshException;
import org.apache.sshd.common.util.buffer.ByteArrayBuffer;

/** Reads keys as SSHD does, but Ed25519 ones with Java's own provider, where SSHD would want Bouncy Castle. */
final class KeyBuffer extends ByteArrayBuffer {
    KeyBuffer(byte[] bytes) {
        super(bytes);
    }

    /** As {@code ssh-keygen -l} shows it. */
    static String fingerprint(byte[] blob) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-256").digest(blob);
            return "SHA256:" + Base64.getEncoder().withoutPadding().encodeToString(hash);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public PublicKey getRawPublicKey() throws SshException {
        int start = rpos();
        if (!getString().equals(Ed25519.NAME)) {
            rpos(start);
            return super.getRawPublicKey();
        }
        try {
            return Ed25519.publicKey(getBytes());
        } catch (GeneralSecurityException e) {
            throw new SshException(e);
        }
    }
}

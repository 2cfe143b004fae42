package radio.trellis.ssh.internal;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;
import org.apache.sshd.common.NamedFactory;
import org.apache.sshd.common.session.SessionContext;
import org.apache.sshd.common.signature.AbstractSignature;
import org.apache.sshd.common.signature.Signature;
import org.apache.sshd.common.util.buffer.Buffer;
import org.apache.sshd.common.util.buffer.ByteArrayBuffer;

/** RFC 8709's keys and signatures, on Java's own Ed25519. */
final class Ed25519 implements NamedFactory<Signature> {
    static final String NAME = "ssh-ed25519";

    private static final String ALGORITHM = "Ed25519";
    private static final int KEY_LENGTH = 32;

    /** What RFC 8410 puts before the key itself. */
    private static final byte[] X509_PREFIX = HexFormat.of().parseHex("302a300506032b6570032100");

    static PublicKey publicKey(byte[] raw) throws GeneralSecurityException {
        if (raw.length != KEY_LENGTH) {
            throw new InvalidKeyException("an Ed25519 key of " + raw.length + " bytes");
        }
        byte[] encoded = ByteBuffer.allocate(X509_PREFIX.length + KEY_LENGTH)
                .put(X509_PREFIX)
                .put(raw)
                .array();
        return KeyFactory.getInstance(ALGORITHM).generatePublic(new X509EncodedKeySpec(encoded));
    }

    @Override
    public String getName() {
        return NAME;
    }

    @Override
    public Signature create() {
        return new AbstractSignature(ALGORITHM, NAME) {
            @Override
            public boolean verify(SessionContext session, byte[] signature) throws GeneralSecurityException {
                Buffer fields = new ByteArrayBuffer(signature);
                return fields.getString().equals(NAME) && doVerify(fields.getBytes());
            }
        };
    }
}

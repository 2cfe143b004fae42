package radio.trellis.dstar.internal.control;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import radio.trellis.api.common.Bytes;
import radio.trellis.api.file.DurableFiles;
import radio.trellis.api.text.TextFiles;

/** A reflector's key and self-signed certificate. Members know it by its fingerprint, so it needs no authority. */
public record ServerKey(SSLContext context, String fingerprint) {
    private static final String NAME = "trellis-dstar-key ";
    private static final String FORMAT = NAME + 1;
    private static final Bytes ECDSA_WITH_SHA256 = Bytes.hex("300a06082a8648ce3d040302");
    private static final Bytes COMMON_NAME = Bytes.hex("0603550403");
    private static final int SEQUENCE = 0x30;

    /** Reads the key, having made it if the file is not there. */
    public static ServerKey load(Path file) {
        try {
            if (!Files.exists(file)) {
                create(file);
            }
            List<String> lines =
                    TextFiles.read(file).strip().lines().map(String::strip).toList();
            if (!lines.isEmpty()
                    && lines.get(0).startsWith(NAME)
                    && !lines.get(0).equals(FORMAT)) {
                throw new IOException("it is from a newer Trellis, and is left as it is");
            }
            if (lines.size() < 3 || !lines.get(0).equals(FORMAT)) {
                throw new IOException(
                        "it is damaged; restore it from a backup, or remove it and enrol every member again");
            }
            PrivateKey key = KeyFactory.getInstance("EC")
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Bytes.hex(lines.get(1)).toArray()));
            Certificate certificate = CertificateFactory.getInstance("X.509")
                    .generateCertificate(
                            new ByteArrayInputStream(Bytes.hex(lines.get(2)).toArray()));
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            store.setKeyEntry("key", key, new char[0], new Certificate[] {certificate});
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, new char[0]);
            SSLContext context = SSLContext.getInstance(TlsLines.PROTOCOL);
            context.init(keys.getKeyManagers(), new TrustManager[0], null);
            return new ServerKey(context, Ticket.sha256(certificate.getEncoded()));
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new IllegalStateException("cannot use the reflector's key " + file + ": " + e.getMessage(), e);
        }
    }

    private static void create(Path file) throws IOException, GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
        generator.initialize(256);
        KeyPair pair = generator.generateKeyPair();
        String text =
                FORMAT + "\n" + Bytes.copyOf(pair.getPrivate().getEncoded()).toHex() + "\n"
                        + certificate(pair).toHex() + "\n";
        DurableFiles.write(file, Bytes.latin1(text));
    }

    /** The JDK reads certificates but cannot write one. This is the least X.509 allows, and never expires. */
    private static Bytes certificate(KeyPair pair) throws GeneralSecurityException {
        Bytes name = der(SEQUENCE, der(0x31, der(SEQUENCE, COMMON_NAME, der(0x0C, Bytes.latin1("D-STAR reflector")))));
        Bytes validity =
                der(SEQUENCE, der(0x17, Bytes.latin1("700101000000Z")), der(0x18, Bytes.latin1("99991231235959Z")));
        Bytes body = der(
                SEQUENCE,
                der(0x02, Bytes.of(1)),
                ECDSA_WITH_SHA256,
                name,
                validity,
                name,
                Bytes.copyOf(pair.getPublic().getEncoded()));
        Signature signer = Signature.getInstance("SHA256withECDSA");
        signer.initSign(pair.getPrivate());
        signer.update(body.toArray());
        return der(SEQUENCE, body, ECDSA_WITH_SHA256, der(0x03, Bytes.of(0), Bytes.copyOf(signer.sign())));
    }

    private static Bytes der(int tag, Bytes... parts) {
        Bytes content = Bytes.join(List.of(parts));
        int length = content.length();
        Bytes size = length < 0x80
                ? Bytes.of(length)
                : length < 0x100 ? Bytes.of(0x81, length) : Bytes.of(0x82, length >> 8, length);
        return Bytes.of(tag).concat(size).concat(content);
    }
}

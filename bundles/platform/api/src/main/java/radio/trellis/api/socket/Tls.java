package radio.trellis.api.socket;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import radio.trellis.api.text.TextFiles;

/** TLS from PEM files. They are read at each call. */
public final class Tls {
    private static final Pattern KEY = Pattern.compile("-----BEGIN PRIVATE KEY-----([^-]+)-----END");
    private static final char[] NO_PASSWORD = {};

    private Tls() {}

    /** For a server, from one file with its certificates and its key. */
    public static SSLContext serving(Path pem) throws IOException {
        try {
            String text = TextFiles.read(pem);
            Certificate[] chain = certificates(text);
            Matcher encoded = KEY.matcher(text);
            if (!encoded.find()) {
                throw new IOException(pem + " has no BEGIN PRIVATE KEY section");
            }
            PrivateKey key = KeyFactory.getInstance(chain[0].getPublicKey().getAlgorithm())
                    .generatePrivate(
                            new PKCS8EncodedKeySpec(Base64.getMimeDecoder().decode(encoded.group(1))));
            KeyStore store = emptyStore();
            store.setKeyEntry("key", key, NO_PASSWORD, chain);
            KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            keys.init(store, NO_PASSWORD);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keys.getKeyManagers(), null, null);
            return context;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(pem + " is no usable certificate and key: " + e.getMessage(), e);
        }
    }

    /** For a client that trusts only the certificates in a file. */
    public static SSLContext trusting(Path pem) throws IOException {
        try {
            KeyStore store = emptyStore();
            for (Certificate certificate : certificates(TextFiles.read(pem))) {
                store.setCertificateEntry("trusted " + store.size(), certificate);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            throw new IOException(pem + " is no usable certificate: " + e.getMessage(), e);
        }
    }

    private static Certificate[] certificates(String text) throws GeneralSecurityException {
        CertificateFactory factory = CertificateFactory.getInstance("X.509");
        List<Certificate> found = new ArrayList<>();
        Matcher encoded =
                Pattern.compile("-----BEGIN CERTIFICATE-----([^-]+)-----END").matcher(text);
        while (encoded.find()) {
            found.add(factory.generateCertificate(
                    new ByteArrayInputStream(Base64.getMimeDecoder().decode(encoded.group(1)))));
        }
        if (found.isEmpty()) {
            throw new GeneralSecurityException("it has no BEGIN CERTIFICATE section");
        }
        return found.toArray(Certificate[]::new);
    }

    private static KeyStore emptyStore() throws GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("PKCS12");
        try {
            store.load(null, null);
        } catch (IOException e) {
            throw new GeneralSecurityException(e);
        }
        return store;
    }
}

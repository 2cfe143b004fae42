package radio.trellis.dstar.internal.control;

import java.security.GeneralSecurityException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;

/** Trusts the one certificate that a ticket names. */
final class PinnedTrust implements X509TrustManager {
    private final String fingerprint;

    private PinnedTrust(String fingerprint) {
        this.fingerprint = fingerprint;
    }

    static SSLContext context(Ticket ticket) {
        try {
            SSLContext context = SSLContext.getInstance(TlsLines.PROTOCOL);
            context.init(null, new TrustManager[] {new PinnedTrust(ticket.fingerprint())}, null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no " + TlsLines.PROTOCOL, e);
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        if (!Ticket.sha256(chain[0].getEncoded()).equals(fingerprint)) {
            throw new CertificateException("this is not the reflector that issued the ticket");
        }
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
        throw new CertificateException("members log in with a secret");
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }
}

package dev.jeton.gateway.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import javax.security.auth.x500.X500Principal;

/** The certificate authorities that the configuration names, and the names in certificates. */
public final class Authorities {
    private Authorities() {}

    /** Empty unless it has one or more certificates in PEM. */
    public static List<X509Certificate> parse(String pem) {
        try {
            return CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(pem.getBytes(UTF_8)))
                    .stream()
                    .map(X509Certificate.class::cast)
                    .toList();
        } catch (CertificateException notCertificates) {
            return List.of();
        }
    }

    /** Empty unless it is one in the form of RFC 4514. It may start with openssl's {@code subject=}. */
    public static Optional<X500Principal> distinguishedName(String text) {
        try {
            return Optional.of(new X500Principal(
                    text.replaceFirst("^subject ?= ?", ""),
                    Map.of("ORGANIZATIONIDENTIFIER", "2.5.4.97", "BUSINESSCATEGORY", "2.5.4.15")));
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    /** Whether a TLS client's chain leads to one of these, and is valid now. Revocation is not checked. */
    public static boolean vouchForClient(List<X509Certificate> authorities, List<X509Certificate> chain) {
        try {
            X509TrustManager trust = (X509TrustManager) trustManagers(authorities)[0];
            trust.checkClientTrusted(
                    chain.toArray(X509Certificate[]::new),
                    chain.get(0).getPublicKey().getAlgorithm());
            // The JDK does not look at the dates of a certificate that is itself among the authorities.
            chain.get(0).checkValidity();
            return true;
        } catch (GeneralSecurityException | IOException untrusted) {
            return false;
        }
    }

    /** Trusts these alone, or with none, the JVM's. */
    public static SSLContext trusting(List<X509Certificate> authorities) {
        try {
            if (authorities.isEmpty()) {
                return SSLContext.getDefault();
            }
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trustManagers(authorities), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("every JDK has TLS", e);
        }
    }

    private static TrustManager[] trustManagers(List<X509Certificate> authorities)
            throws GeneralSecurityException, IOException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (X509Certificate authority : authorities) {
            store.setCertificateEntry(String.valueOf(store.size()), authority);
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        return trust.getTrustManagers();
    }
}

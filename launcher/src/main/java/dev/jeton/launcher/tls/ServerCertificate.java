package dev.jeton.launcher.tls;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.processor.kafka.Failures;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.io.ByteArrayInputStream;
import java.security.PrivateKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLException;

/** A certificate chain with its key, which have completed a handshake together. */
record ServerCertificate(List<X509Certificate> chain, SslContext context) {
    /** Those of TLS 1.3, and the four that RFC 9325 4.2 recommends for TLS 1.2. */
    private static final List<String> CIPHERS = List.of(
            "TLS_AES_128_GCM_SHA256",
            "TLS_AES_256_GCM_SHA384",
            "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
            "TLS_ECDHE_ECDSA_WITH_AES_256_GCM_SHA384",
            "TLS_ECDHE_RSA_WITH_AES_128_GCM_SHA256",
            "TLS_ECDHE_RSA_WITH_AES_256_GCM_SHA384");

    /** Throws a {@link Problem} that says why these files cannot work. Both may be the same file. */
    static ServerCertificate of(PemFile certificates, PemFile keys, ClientAuth clientAuth) {
        requireContents(certificates, keys);
        List<X509Certificate> chain = certificates.certificates().stream()
                .map(block -> parse(certificates, block))
                .distinct()
                .toList();
        PrivateKey key = PrivateKeys.read(keys, keys.privateKeys().get(0));
        if (!PrivateKeys.arePair(key, chain.get(0).getPublicKey())) {
            throw chain.stream().anyMatch(other -> PrivateKeys.arePair(key, other.getPublicKey()))
                    ? certificates.problem(
                            "has its chain in the wrong order: the server's own certificate must come first")
                    : keys.problem(
                            "does not match the certificate for " + subjectOf(chain.get(0)) + " in " + certificates);
        }
        requireOrder(certificates, chain);
        try {
            SslContext context = SslContextBuilder.forServer(key, chain)
                    .protocols("TLSv1.3", "TLSv1.2")
                    .ciphers(CIPHERS)
                    .clientAuth(clientAuth)
                    // RFC 8705 6.1: the handshake proves that the client holds the key. Whether the certificate counts
                    // depends on the client.
                    .trustManager(InsecureTrustManagerFactory.INSTANCE)
                    .build();
            TrialHandshake.with(context);
            return new ServerCertificate(chain, context);
        } catch (IllegalArgumentException | SSLException e) {
            throw new Problem(
                    "Cannot serve TLS with " + certificates + " and " + keys + ": a handshake with this "
                            + key.getAlgorithm() + " key fails ("
                            + Failures.rootCauseOf(e).getMessage()
                            + "). The key may be too short, or not meant for signing.",
                    e);
        }
    }

    /** Why clients would refuse the server's own certificate at that time. */
    Optional<String> whyInvalidAt(Instant now) {
        return whyInvalid(chain.get(0), now);
    }

    /** The same for any certificate of the chain. A client may know another way to a root, and accept it still. */
    Optional<String> whyChainInvalidAt(Instant now) {
        return chain.stream()
                .flatMap(certificate -> whyInvalid(certificate, now).stream())
                .findFirst();
    }

    @Override
    public String toString() {
        return subjectOf(chain.get(0)) + ", valid until "
                + chain.get(0).getNotAfter().toInstant();
    }

    private static Optional<String> whyInvalid(X509Certificate certificate, Instant now) {
        Instant from = certificate.getNotBefore().toInstant();
        Instant until = certificate.getNotAfter().toInstant();
        String which = "The TLS certificate for " + subjectOf(certificate);
        if (now.isBefore(from)) {
            return Optional.of(which + " is not yet valid: it starts at " + from);
        }
        return now.isAfter(until) ? Optional.of(which + " expired at " + until) : Optional.empty();
    }

    private static void requireContents(PemFile certificates, PemFile keys) {
        if (certificates.certificates().isEmpty()) {
            throw certificates.privateKeys().isEmpty() || keys.certificates().isEmpty()
                    ? certificates.problem("holds no certificate, only: " + certificates.labels())
                    : certificates.problem("holds a key, and " + keys + " a certificate; the two are swapped");
        }
        if (keys.privateKeys().isEmpty()) {
            throw keys.problem("holds no private key, only: " + keys.labels());
        }
    }

    // RFC 5246 7.4.2.
    private static void requireOrder(PemFile file, List<X509Certificate> chain) {
        for (int i = 1; i < chain.size(); i++) {
            X509Certificate issued = chain.get(i - 1);
            if (!issued.getIssuerX500Principal().equals(chain.get(i).getSubjectX500Principal())) {
                throw file.problem("has its chain in the wrong order, or a certificate that does not belong: "
                        + subjectOf(issued) + " must be followed by its issuer " + issued.getIssuerX500Principal()
                        + ", not by " + subjectOf(chain.get(i)));
            }
        }
    }

    private static X509Certificate parse(PemFile file, PemFile.Block block) {
        try {
            return (X509Certificate) CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(file.decode(block)));
        } catch (CertificateException e) {
            throw file.problem("has a certificate that is damaged, or that Java cannot read ("
                    + Failures.rootCauseOf(e).getMessage() + ")");
        }
    }

    private static String subjectOf(X509Certificate certificate) {
        String subject = certificate.getSubjectX500Principal().toString();
        return subject.isEmpty()
                ? "serial number " + certificate.getSerialNumber().toString(16)
                : subject;
    }
}

package dev.jeton.processor.remote;

import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.security.spec.EdECPrivateKeySpec;
import java.security.spec.NamedParameterSpec;
import java.time.Instant;
import java.util.Date;
import javax.net.ssl.SSLException;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.X509v1CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.util.SubjectPublicKeyInfoFactory;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/**
 * Mutual TLS 1.3 between nodes, with nothing to set up. Every node derives the same Ed25519 key and certificate from
 * the master key and trusts that certificate alone, so TLS itself gives authentication, secrecy and replay protection.
 */
public record NodeTls(SslContext server, SslContext client) {
    private static final X500Name NAME = new X500Name("CN=jeton-node");
    private static final Instant END_OF_TIME = Instant.parse("9999-12-31T23:59:59Z");

    public static NodeTls derive(byte[] seed) {
        try {
            PrivateKey key = KeyFactory.getInstance("Ed25519")
                    .generatePrivate(new EdECPrivateKeySpec(NamedParameterSpec.ED25519, seed));
            X509Certificate certificate = new JcaX509CertificateConverter()
                    .getCertificate(new X509v1CertificateBuilder(
                                    NAME,
                                    BigInteger.ONE,
                                    Date.from(Instant.EPOCH),
                                    Date.from(END_OF_TIME),
                                    NAME,
                                    SubjectPublicKeyInfoFactory.createSubjectPublicKeyInfo(
                                            new Ed25519PrivateKeyParameters(seed).generatePublicKey()))
                            .build(new JcaContentSignerBuilder("Ed25519").build(key)));
            return new NodeTls(
                    build(SslContextBuilder.forServer(key, certificate).clientAuth(ClientAuth.REQUIRE), certificate),
                    // The key says who the peer is. Its host name adds nothing.
                    build(
                            SslContextBuilder.forClient()
                                    .keyManager(key, certificate)
                                    .endpointIdentificationAlgorithm(null),
                            certificate));
        } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
            throw new IllegalStateException("every JDK since 15 has Ed25519", e);
        }
    }

    private static SslContext build(SslContextBuilder builder, X509Certificate trusted) throws SSLException {
        return builder.trustManager(trusted)
                .sslProvider(SslProvider.JDK)
                .protocols("TLSv1.3")
                .build();
    }
}

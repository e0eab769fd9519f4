package dev.jeton.system.fapi;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.util.X509CertUtils;
import dev.jeton.system.support.Certificate;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URLEncoder;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** A certificate with its key, for a client or for the CA that issues them. */
record ClientCertificate(X509Certificate certificate, KeyPair keys) {
    static final String SUBJECT = "CN=bank-app,O=Example";

    static ClientCertificate selfSigned(String subject) {
        KeyPair keys = newKeys();
        return new ClientCertificate(sign(subject, keys, subject, keys, true, 1), keys);
    }

    /** One that has expired if the days are negative. */
    ClientCertificate issue(String subject, int days) {
        return issue(subject, false, days);
    }

    ClientCertificate issue(String subject, boolean isAuthority, int days) {
        KeyPair own = newKeys();
        return new ClientCertificate(
                sign(subject, own, certificate.getSubjectX500Principal().getName(), keys, isAuthority, days), own);
    }

    String base64() {
        try {
            return Base64.getEncoder().encodeToString(certificate.getEncoded());
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    String pem() {
        return Certificate.pem("CERTIFICATE", Base64.getDecoder().decode(base64()));
    }

    String keyPem() {
        return Certificate.pem("PRIVATE KEY", keys.getPrivate().getEncoded());
    }

    /** As nginx passes it on. */
    String header() {
        return URLEncoder.encode(pem(), UTF_8).replace("+", "%20");
    }

    String thumbprint() {
        return X509CertUtils.computeSHA256Thumbprint(certificate).toString();
    }

    String jwks() throws JOSEException {
        return new JWKSet(
                        new ECKey.Builder(ECKey.parse(certificate)).keyUse(null).build())
                .toString();
    }

    private static KeyPair newKeys() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(256);
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    private static X509Certificate sign(
            String subject, KeyPair own, String issuer, KeyPair issuers, boolean isAuthority, int days) {
        Instant now = Instant.now();
        GeneralName[] names = {
            new GeneralName(GeneralName.dNSName, "app.example"),
            new GeneralName(GeneralName.uniformResourceIdentifier, "spiffe://example.org/app"),
            new GeneralName(GeneralName.iPAddress, "0:0:0:0:0:0:0:1")
        };
        try {
            X509v3CertificateBuilder builder = new JcaX509v3CertificateBuilder(
                            new X500Principal(issuer),
                            BigInteger.valueOf(System.nanoTime()),
                            Date.from(now.minus(Duration.ofDays(9))),
                            Date.from(now.plus(Duration.ofDays(days))),
                            new X500Principal(subject),
                            own.getPublic())
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(isAuthority));
            if (subject.equals(SUBJECT)) {
                builder.addExtension(Extension.subjectAlternativeName, false, new GeneralNames(names));
            }
            return new JcaX509CertificateConverter()
                    .getCertificate(
                            builder.build(new JcaContentSignerBuilder("SHA256withECDSA").build(issuers.getPrivate())));
        } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
            throw new AssertionError(e);
        }
    }
}

package dev.jeton.verifier.internal;

import com.nimbusds.jose.util.Base64URL;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;

/** Certificates' thumbprints, as a bound token has them (RFC 8705 3.1). */
public final class Thumbprints {
    /** The member of {@code cnf} that holds one. */
    public static final String MEMBER = "x5t#S256";

    private Thumbprints() {}

    /** The SHA-256 hash of its DER form, in base64url. */
    public static String of(X509Certificate certificate) {
        try {
            return Base64URL.encode(MessageDigest.getInstance("SHA-256").digest(certificate.getEncoded()))
                    .toString();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("a certificate that has been parsed has a DER form", e);
        }
    }
}

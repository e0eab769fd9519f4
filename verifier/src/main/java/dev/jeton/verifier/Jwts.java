package dev.jeton.verifier;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObject;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.DirectDecrypter;
import com.nimbusds.jose.util.Base64URL;
import dev.jeton.verifier.Verification.Invalid;
import dev.jeton.verifier.Verification.Reason;
import java.io.IOException;
import java.text.ParseException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;

/** Decrypts a JWT and checks its signature. */
final class Jwts {
    private static final int MAX_INFLATED = 32 << 10;

    private final Keys keys;
    private final Denylist denylist;

    Jwts(Keys keys, Denylist denylist) {
        this.keys = keys;
        this.denylist = denylist;
    }

    /** Valid means only that the claims are authentic. Empty means that it takes a secret key that is not here. */
    Optional<Verification> open(String token) throws IOException {
        JOSEObject parsed = parse(token);
        if (parsed instanceof JWEObject encrypted) {
            return decrypt(encrypted);
        }
        return parsed instanceof JWSObject signed ? verify(signed) : invalid(Reason.MALFORMED);
    }

    private Optional<Verification> decrypt(JWEObject encrypted) throws IOException {
        JWEHeader header = encrypted.getHeader();
        String kid = String.valueOf(header.getKeyID());
        Optional<Keys.Key> key = keys.shared(kid).filter(found -> found.verifier() == null);
        if (denylist.isWithdrawn(kid) || key.isEmpty()) {
            return denylist.isWithdrawn(kid) ? invalid(Reason.REVOKED) : Optional.empty();
        }
        if (!EncryptionMethod.A128CBC_HS256.equals(header.getEncryptionMethod())) {
            return invalid(Reason.SIGNATURE);
        }
        try {
            // As if it were not compressed, since Nimbus would inflate it without a limit.
            byte[] plain = new DirectDecrypter(key.get().jwk().toOctetSequenceKey())
                    .decrypt(
                            new JWEHeader.Builder(header)
                                    .compressionAlgorithm(null)
                                    .build(),
                            encrypted.getEncryptedKey(),
                            encrypted.getIV(),
                            encrypted.getCipherText(),
                            encrypted.getAuthTag(),
                            header.toBase64URL().toString().getBytes(US_ASCII));
            // Other APIs hold the encryption key too, so only the signature inside proves anything.
            return parse(header.getCompressionAlgorithm() == null ? new String(plain, US_ASCII) : inflate(plain))
                            instanceof JWSObject signed
                    ? verify(signed)
                    : invalid(Reason.MALFORMED);
        } catch (JOSEException e) {
            return invalid(Reason.SIGNATURE);
        }
    }

    private Optional<Verification> verify(JWSObject signed) throws IOException {
        String kid = String.valueOf(signed.getHeader().getKeyID());
        JWSAlgorithm algorithm = signed.getHeader().getAlgorithm();
        Map<String, Object> claims = signed.getPayload().toJSONObject();
        if (claims == null || denylist.isWithdrawn(kid)) {
            return invalid(claims == null ? Reason.MALFORMED : Reason.REVOKED);
        }
        boolean symmetric = JWSAlgorithm.Family.HMAC_SHA.contains(algorithm);
        Optional<Keys.Key> key = symmetric ? keys.shared(kid) : keys.published(kid);
        if (symmetric && key.isEmpty()) {
            return "access_token".equals(claims.get("tokenName")) ? Optional.empty() : invalid(Reason.WRONG_KIND);
        }
        try {
            JWSVerifier verifier = key.filter(
                            found -> found.jwk().getAlgorithm().equals(algorithm))
                    .map(Keys.Key::verifier)
                    .orElse(null);
            return verifier != null && signed.verify(verifier)
                    ? Optional.of(new Verification.Valid(Collections.unmodifiableMap(claims)))
                    : invalid(Reason.SIGNATURE);
        } catch (JOSEException e) {
            return invalid(Reason.SIGNATURE);
        }
    }

    /** Null if it is malformed. */
    static @Nullable JOSEObject parse(String text) {
        try {
            JOSEObject parsed = JOSEObject.parse(text);
            // The parts that nothing authenticates as text. Nimbus would skip stray characters and spare bits in them.
            Base64URL[] parts = parsed.getParsedParts();
            boolean canonical = Arrays.stream(parts, 2, parts.length)
                    .allMatch(part -> Base64URL.encode(part.decode()).equals(part));
            return canonical ? parsed : null;
        } catch (ParseException | RuntimeException malformed) {
            return null;
        }
    }

    // Empty, and so malformed, if it is damaged or too large.
    private static String inflate(byte[] deflated) {
        Inflater inflater = new Inflater(true);
        try {
            inflater.setInput(deflated);
            byte[] inflated = new byte[MAX_INFLATED];
            int length = inflater.inflate(inflated);
            return inflater.finished() ? new String(inflated, 0, length, US_ASCII) : "";
        } catch (DataFormatException e) {
            return "";
        } finally {
            inflater.end();
        }
    }

    private static Optional<Verification> invalid(Reason reason) {
        return Optional.of(new Invalid(reason));
    }
}

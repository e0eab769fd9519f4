package dev.jeton.gateway.token.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.http.Json;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.query.UnavailableException;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Map;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * Encrypts a reference's {@link AddedClaims} for the log and the stores, with AES-GCM. Each token has a key of its own, so
 * no number of tokens wears one out, and no token's claims open as another's. {@link Sealer}'s JWE would take several
 * times as long. Thread-safe.
 *
 * <p>The stored form is a version byte, a nonce, and the encrypted JSON.
 */
public final class SealedClaims {
    private static final byte VERSION = 1;
    private static final int NONCE_BYTES = 12;
    private static final int HEADER_BYTES = 1 + NONCE_BYTES;
    private static final int TAG_BITS = 128;
    private static final ThreadLocal<Cipher> CIPHERS = ThreadLocal.withInitial(SealedClaims::newCipher);

    private final References references;

    public SealedClaims(References references) {
        this.references = references;
    }

    ByteString seal(TokenId token, Map<String, Object> claims) {
        byte[] json = Json.write(claims);
        byte[] sealed =
                Arrays.copyOf(Randomness.bytes(HEADER_BYTES), HEADER_BYTES + json.length + TAG_BITS / Byte.SIZE);
        sealed[0] = VERSION;
        try {
            cipherFor(Cipher.ENCRYPT_MODE, token, sealed).doFinal(json, 0, json.length, sealed, HEADER_BYTES);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has AES-GCM", e);
        }
        return ByteString.copyFrom(sealed);
    }

    /** None for a token that has none. */
    public Map<String, Object> of(Token token) {
        if (token.getKind() != TokenKind.ACCESS_TOKEN || token.getSealed().isEmpty()) {
            return Map.of();
        }
        byte[] sealed = token.getSealed().toByteArray();
        if (sealed[0] != VERSION) {
            throw new UnavailableException("this gateway is older than the one that issued the token");
        }
        try {
            byte[] json = cipherFor(Cipher.DECRYPT_MODE, TokenId.of(token), sealed)
                    .doFinal(sealed, HEADER_BYTES, sealed.length - HEADER_BYTES);
            return Json.parseObject(new String(json, UTF_8)).orElseThrow();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("a token's stored claims do not open", e);
        }
    }

    private Cipher cipherFor(int mode, TokenId token, byte[] sealed) throws GeneralSecurityException {
        Cipher cipher = CIPHERS.get();
        cipher.init(
                mode,
                new SecretKeySpec(references.claimsKeyOf(token), "AES"),
                new GCMParameterSpec(TAG_BITS, sealed, 1, NONCE_BYTES));
        return cipher;
    }

    private static Cipher newCipher() {
        try {
            return Cipher.getInstance("AES/GCM/NoPadding");
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has AES-GCM", e);
        }
    }
}

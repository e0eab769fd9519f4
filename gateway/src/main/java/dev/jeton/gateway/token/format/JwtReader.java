package dev.jeton.gateway.token.format;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.nimbusds.jose.JOSEObject;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jwt.JWTClaimsSet;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.keys.RealmKey;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Limits;
import dev.jeton.state.id.Base64Url;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.text.ParseException;
import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Opens JWTs that Jeton made. The header only names a key by its id; that key decides the algorithm, the realm and what
 * kind of token it is.
 */
public final class JwtReader {
    /** Claims whose signature is good. Whether the token is still active is another question. */
    public record Verified(KeySpec key, JWTClaimsSet claims) {}

    private static final CompletableFuture<Optional<Verified>> NOT_OURS = completedFuture(Optional.empty());

    /** Finds a key by its id, wherever it was made. */
    public interface KeyFinder {
        CompletableFuture<Optional<RealmKey>> find(String kid, Request request);
    }

    private final KeyFinder keys;

    public JwtReader(KeyFinder keys) {
        this.keys = keys;
    }

    /** Empty for anything malformed, tampered with, or made by someone else. */
    public CompletableFuture<Optional<Verified>> read(String text, Request request) {
        JOSEObject parsed = parse(text);
        if (parsed instanceof JWSObject signed) {
            return verify(signed, request);
        }
        if (parsed instanceof JWEObject encrypted) {
            return find(encrypted.getHeader().getKeyID(), request)
                    .thenCompose(key ->
                            key.map(found -> decrypt(encrypted, found, request)).orElse(NOT_OURS));
        }
        return NOT_OURS;
    }

    private CompletableFuture<Optional<Verified>> decrypt(JWEObject encrypted, RealmKey key, Request request) {
        boolean compressed = encrypted.getHeader().getCompressionAlgorithm() != null;
        JOSEObject inner = key.decrypt(encrypted)
                .flatMap(plain -> compressed ? inflate(plain) : Optional.of(plain))
                .map(plain -> parse(new String(plain, US_ASCII)))
                .orElse(null);
        // Resource servers hold the encryption key too, so only the signature inside proves anything.
        return inner instanceof JWSObject signed
                ? verify(signed, request)
                        .thenApply(verified -> verified.filter(
                                found -> found.key().realm().equals(key.spec().realm())))
                : NOT_OURS;
    }

    private CompletableFuture<Optional<Verified>> verify(JWSObject signed, Request request) {
        return find(signed.getHeader().getKeyID(), request)
                .thenApply(
                        key -> key.filter(found -> found.verifies(signed)).flatMap(found -> claimsOf(signed, found)));
    }

    private CompletableFuture<Optional<RealmKey>> find(@Nullable String kid, Request request) {
        return kid == null ? completedFuture(Optional.empty()) : keys.find(kid, request);
    }

    private static Optional<Verified> claimsOf(JWSObject signed, RealmKey key) {
        // Nimbus's own decoder takes constant time, and several times longer.
        byte[] payload = Base64.getUrlDecoder().decode(signed.getParsedParts()[1].toString());
        try {
            return Optional.of(new Verified(key.spec(), JWTClaimsSet.parse(new String(payload, UTF_8))));
        } catch (ParseException e) {
            return Optional.empty();
        }
    }

    private static @Nullable JOSEObject parse(String text) {
        // Nimbus skips stray characters and spare bits, which would give one token many spellings.
        if (!Arrays.stream(text.split("\\.", 6))
                .allMatch(part -> Base64Url.decode(part).isPresent())) {
            return null;
        }
        try {
            return JOSEObject.parse(text);
        } catch (ParseException | RuntimeException malformed) {
            // Some malformed headers make Nimbus throw unchecked exceptions.
            return null;
        }
    }

    private static Optional<byte[]> inflate(byte[] deflated) {
        Inflater inflater = new Inflater(true);
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(deflated), inflater)) {
            byte[] inflated = in.readNBytes(Limits.INFLATED_TOKEN_BYTES + 1);
            if (inflated.length > Limits.INFLATED_TOKEN_BYTES) {
                throw ErrorCode.INVALID_REQUEST.because(
                        "token_too_large", "The token exceeds the limit of 32 KiB once inflated.");
            }
            return Optional.of(inflated);
        } catch (IOException damaged) {
            return Optional.empty();
        } finally {
            inflater.end();
        }
    }
}

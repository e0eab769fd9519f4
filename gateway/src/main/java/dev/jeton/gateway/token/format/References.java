package dev.jeton.gateway.token.format;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Makes references and hashes them. A reference is a route and 17 secret bytes; only its keyed hash is stored. */
public final class References {
    static final int LENGTH = 27;
    private static final int SECRET_BYTES = 17;
    private static final byte HASH = 1;
    private static final byte SUCCESSOR = 2;
    private static final byte NAME = 3;
    private static final byte KEY = 4;
    private static final byte CLAIMS_KEY = 5;

    private final Mac prototype;

    public References(byte[] tokenKey) {
        try {
            prototype = Mac.getInstance("HmacSHA256");
            prototype.init(new SecretKeySpec(tokenKey, "HmacSHA256"));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JDK has HmacSHA256", e);
        }
    }

    public String random(Route route) {
        return encode(route, Randomness.bytes(SECRET_BYTES));
    }

    /**
     * Derives the refresh token that follows this one. It is the same for a retry and in every region, so a grant's
     * tokens never fork.
     */
    String successorOf(TokenId predecessor, Route route) {
        return encode(
                route.withHint(Route.ANY_REGION),
                hmac(SUCCESSOR, predecessor.bytes().toByteArray()));
    }

    public TokenId idOf(String reference) {
        return new TokenId(ByteString.copyFrom(hmac(HASH, reference.getBytes(US_ASCII)), 0, TokenId.BYTES));
    }

    /** Empty for a text that cannot be a reference. */
    public static Optional<Route> routeOf(String text) {
        return text.length() == LENGTH
                ? Base64Url.decode(text)
                        .filter(bytes -> bytes.size() == Route.BYTES + SECRET_BYTES)
                        .flatMap(Route::read)
                : Optional.empty();
    }

    private static String encode(Route route, byte[] secret) {
        ByteBuffer reference = route.writeTo(ByteBuffer.allocate(Route.BYTES + SECRET_BYTES));
        return Base64Url.encode(reference.put(secret, 0, SECRET_BYTES).array());
    }

    /** An id for something with a name of its own, such as a user code or an assertion's {@code jti}. */
    public TokenId idOfName(String... parts) {
        return new TokenId(ByteString.copyFrom(hmacOfName(NAME, parts), 0, TokenId.BYTES));
    }

    /** Derives a secret from these names, which every node can work out again. */
    public byte[] deriveKey(String... parts) {
        return hmacOfName(KEY, parts);
    }

    /** The key of one token's {@link SealedClaims}. */
    byte[] claimsKeyOf(TokenId token) {
        return hmac(CLAIMS_KEY, token.bytes().toByteArray());
    }

    private byte[] hmacOfName(byte purpose, String... parts) {
        String joined =
                Arrays.stream(parts).map(part -> part.length() + ":" + part).collect(Collectors.joining());
        return hmac(purpose, joined.getBytes(UTF_8));
    }

    private byte[] hmac(byte purpose, byte[] input) {
        try {
            Mac mac = (Mac) prototype.clone();
            mac.update(purpose);
            return mac.doFinal(input);
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("the JDK's HmacSHA256 can be cloned", e);
        }
    }
}

package dev.jeton.gateway.token.identity;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.protobuf.ByteString;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.Payload;
import com.nimbusds.jwt.JWTClaimsSet;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.Issuance;
import dev.jeton.gateway.token.format.JwtReader;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.format.Subject;
import dev.jeton.http.Json;
import dev.jeton.http.Limits;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.KeyPurpose;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Makes ID tokens (OpenID Connect Core 2), and reads back those that Jeton made. */
public final class IdTokens {
    /** One of the realm's ID tokens, which may have expired. Its grant has what the token says and no more. */
    public record IdToken(Grant grant, TokenId id, long expiresAtMs, JWTClaimsSet claims) {}

    private static final String TOKEN_NAME = "id_token";

    private final Supplier<KeySet> keys;
    private final JwtReader reader;

    public IdTokens(Supplier<KeySet> keys, JwtReader reader) {
        this.keys = keys;
        this.reader = reader;
    }

    /** Empty unless the access token is a user's, with the scope {@code openid}. */
    public Optional<String> idTokenFor(MintedToken accessToken, Issuance issuance, Optional<String> nonce) {
        return claimsFor(accessToken, issuance, nonce)
                .map(claims -> keys.get()
                        .inUse(KeySpec.identity(issuance.realm()), issuance.nowMs())
                        .sign(JOSEObjectType.JWT, new Payload(Json.write(claims))));
    }

    /** What {@link #idTokenFor} signs. */
    public static Optional<Map<String, Object>> claimsFor(
            MintedToken accessToken, Issuance issuance, Optional<String> nonce) {
        Realm realm = issuance.realm();
        Grant grant = issuance.grant();
        List<String> scopes = accessToken.token().getScopesList();
        if (!Subject.of(grant).isUser() || !scopes.contains(SignIn.OPENID)) {
            return Optional.empty();
        }
        long now = Claims.seconds(issuance.nowMs());
        Map<String, Object> claims = new LinkedHashMap<>(issuance.added().id());
        claims.put("iss", realm.issuer());
        claims.put("sub", Claims.subject(realm, grant));
        claims.put("subname", grant.getUser());
        claims.put("aud", grant.getClientId());
        claims.put("azp", grant.getClientId());
        claims.put("iat", now);
        claims.put("exp", now + realm.signIn().lifetimes().idToken().toSeconds());
        if (grant.getAuthTimeMs() > 0) {
            claims.put("auth_time", Claims.seconds(grant.getAuthTimeMs()));
        }
        claims.put("at_hash", leftHalfOfHash(accessToken.text(), realm.signIn().idTokenAlgorithm()));
        claims.put("jti", Base64Url.encode(Randomness.bytes(TokenId.BYTES)));
        claims.put("realm", realm.path());
        claims.put("tokenName", TOKEN_NAME);
        claims.put("authGrantId", GrantId.of(grant).toString());
        nonce.ifPresent(given -> claims.put("nonce", given));
        // A device gets no sid, since it could end the approving browser's login with it.
        if (!grant.getLoginId().isEmpty() && !grant.getForDevice()) {
            claims.put("sid", Base64Url.encode(grant.getLoginId()));
        }
        return Optional.of(claims);
    }

    public CompletableFuture<Optional<IdToken>> read(String text, Request request) {
        return reader.read(text.strip(), request)
                .thenApply(verified -> {
                    // One of Jeton's own may be larger, with claimsInIdToken and many groups.
                    if (verified.isEmpty()) {
                        Limits.checkToken(text);
                    }
                    return verified;
                })
                .thenApply(verified -> verified.filter(jwt -> jwt.key().purpose() == KeyPurpose.ID_SIGNING
                                && jwt.key().realm().equals(request.realm().name()))
                        // Signed introspection responses have the same key.
                        .filter(jwt -> TOKEN_NAME.equals(jwt.claims().getClaim("tokenName")))
                        .map(jwt -> describe(jwt.key().realm(), jwt.claims())));
    }

    private static IdToken describe(String realm, JWTClaimsSet claims) {
        Grant grant = Grant.newBuilder()
                .setId(GrantId.parse(String.valueOf(claims.getClaim("authGrantId")))
                        .orElseThrow()
                        .bytes())
                .setRealm(realm)
                .setClientId(claims.getAudience().get(0))
                .setUser(String.valueOf(claims.getClaim("subname")))
                .setLoginId(
                        claims.getClaim("sid") instanceof String login
                                ? GrantId.parse(login).orElseThrow().bytes()
                                : ByteString.EMPTY)
                .build();
        return new IdToken(
                grant,
                TokenId.parse(claims.getJWTID()).orElseThrow(),
                claims.getExpirationTime().toInstant().toEpochMilli(),
                claims);
    }

    // OpenID Connect Core 3.1.3.6.
    private static String leftHalfOfHash(String token, JWSAlgorithm algorithm) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-" + algorithm.getName().substring(2))
                    .digest(token.getBytes(US_ASCII));
            return Base64Url.encode(Arrays.copyOf(hash, hash.length / 2));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-2", e);
        }
    }
}

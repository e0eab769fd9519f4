package dev.jeton.gateway.token.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.Payload;
import com.nimbusds.jwt.JWTClaimsSet;
import dev.jeton.gateway.crypto.FastHash;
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
import dev.jeton.gateway.token.format.References;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.gateway.token.format.Subject;
import dev.jeton.http.Json;
import dev.jeton.http.Limits;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.KeyPurpose;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Retention;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Makes ID tokens (OpenID Connect Core 2), and reads back those that Jeton made. It finds their grant by AM's claims. A token with standard claims
 * alone has the same facts sealed in its {@code jti}.
 */
public final class IdTokens {
    /** One of the realm's ID tokens, which may have expired. Its grant has what the token says and no more. */
    public record IdToken(Grant grant, TokenId id, long expiresAtMs, JWTClaimsSet claims) {}

    private static final String TOKEN_NAME = "id_token";

    private final Supplier<KeySet> keys;
    private final JwtReader reader;
    private final Sealer sealer;
    private final Subjects subjects;

    public IdTokens(Supplier<KeySet> keys, JwtReader reader, References references) {
        this.keys = keys;
        this.reader = reader;
        this.sealer = new Sealer(references);
        this.subjects = new Subjects(references);
    }

    /** Empty unless the access token is a user's, with the scope {@code openid}. */
    public Optional<String> idTokenFor(MintedToken accessToken, Issuance issuance, Optional<String> nonce) {
        return claimsFor(accessToken, issuance, nonce).map(claims -> sign(claims, issuance));
    }

    /** The claims of that one. */
    public Optional<Map<String, Object>> claimsFor(MintedToken accessToken, Issuance issuance, Optional<String> nonce) {
        if (!Subject.of(issuance.grant()).isUser()
                || !accessToken.token().getScopesList().contains(SignIn.OPENID)) {
            return Optional.empty();
        }
        return Optional.of(claimsFor(issuance, nonce, Map.of("at_hash", accessToken.text())));
    }

    /** One that comes without an access token, or with more. The companions are what it has hashes of, by their claims. */
    public String issue(Issuance issuance, Optional<String> nonce, Map<String, String> companions) {
        return sign(claimsFor(issuance, nonce, companions), issuance);
    }

    /** When one that is issued now ends, in seconds. */
    public static long expiryOf(Issuance issuance) {
        return Claims.seconds(Math.min(
                issuance.nowMs()
                        + issuance.realm().signIn().lifetimes().idToken().toMillis(),
                issuance.terms().notAfterMs()));
    }

    private Map<String, Object> claimsFor(Issuance issuance, Optional<String> nonce, Map<String, String> companions) {
        Realm realm = issuance.realm();
        Grant grant = issuance.grant();
        long now = Claims.seconds(issuance.nowMs());
        Map<String, Object> claims = new LinkedHashMap<>(issuance.added().id());
        claims.put("iss", realm.issuer());
        claims.put("sub", subjects.of(realm, issuance.client(), grant));
        claims.put("aud", grant.getClientId());
        claims.put("azp", grant.getClientId());
        claims.put("iat", now);
        claims.put("exp", expiryOf(issuance));
        if (grant.getAuthTimeMs() > 0) {
            claims.put("auth_time", Claims.seconds(grant.getAuthTimeMs()));
        }
        JWSAlgorithm algorithm = issuance.client().protection().profile().signingIn(realm);
        companions.forEach((claim, text) -> claims.put(claim, leftHalfOfHash(text, algorithm)));
        nonce.ifPresent(given -> claims.put("nonce", given));
        if (!issuance.terms().actors().isEmpty()) {
            claims.put("act", subjects.act(issuance.terms().actors(), realm, issuance.client()));
        }
        // A device gets no sid, since it could end the approving browser's login with it.
        ByteString login = grant.getForDevice() ? ByteString.EMPTY : grant.getLoginId();
        if (!login.isEmpty()) {
            claims.put("sid", subjects.sessionId(realm, issuance.client(), login));
        }
        if (issuance.client().oidc().standardIdTokens()) {
            Grant facts = grantOf(grant.getId(), realm.name(), grant.getClientId(), grant.getUser(), login);
            claims.put(
                    "jti",
                    sealer.seal(
                            Sealer.Purpose.ID_TOKEN,
                            realm,
                            Sealed.newBuilder().setIdTokenGrant(facts),
                            Retention.NEVER));
        } else {
            claims.put("jti", Base64Url.encode(Randomness.bytes(TokenId.BYTES)));
            claims.put("subname", grant.getUser());
            claims.put("realm", realm.path());
            claims.put("tokenName", TOKEN_NAME);
            claims.put("authGrantId", GrantId.of(grant).toString());
        }
        return claims;
    }

    private String sign(Map<String, Object> claims, Issuance issuance) {
        return keys.get()
                .inUse(KeySpec.identity(issuance.realm(), issuance.client()), issuance.nowMs())
                .sign(JOSEObjectType.JWT, new Payload(Json.write(claims)));
    }

    public CompletableFuture<Optional<IdToken>> read(String text, Request request) {
        return reader.read(text.strip(), request).thenApply(verified -> {
            // One of Jeton's own may be larger, with claimsInIdToken and many groups.
            if (verified.isEmpty()) {
                Limits.checkToken(text);
            }
            return verified.filter(jwt -> jwt.key().purpose() == KeyPurpose.ID_SIGNING
                            && jwt.key().realm().equals(request.realm().name()))
                    .flatMap(jwt -> describe(jwt.claims(), request.realm()));
        });
    }

    // Empty for the other things that the same key signs, such as introspection responses.
    private Optional<IdToken> describe(JWTClaimsSet claims, Realm realm) {
        String id = String.valueOf(claims.getJWTID());
        if (!TOKEN_NAME.equals(claims.getClaim("tokenName"))) {
            return sealer.open(Sealer.Purpose.ID_TOKEN, realm, id)
                    .map(opened -> idToken(
                            opened.getIdTokenGrant(),
                            new TokenId(ByteString.copyFrom(FastHash.sha256(id), 0, TokenId.BYTES)),
                            claims));
        }
        Grant grant = grantOf(
                GrantId.parse(String.valueOf(claims.getClaim("authGrantId")))
                        .orElseThrow()
                        .bytes(),
                realm.name(),
                claims.getAudience().get(0),
                String.valueOf(claims.getClaim("subname")),
                claims.getClaim("sid") instanceof String login
                        ? GrantId.parse(login).orElseThrow().bytes()
                        : ByteString.EMPTY);
        return Optional.of(idToken(grant, TokenId.parse(id).orElseThrow(), claims));
    }

    private static IdToken idToken(Grant grant, TokenId id, JWTClaimsSet claims) {
        return new IdToken(grant, id, claims.getExpirationTime().toInstant().toEpochMilli(), claims);
    }

    private static Grant grantOf(ByteString id, String realm, String client, String user, ByteString login) {
        return Grant.newBuilder()
                .setId(id)
                .setRealm(realm)
                .setClientId(client)
                .setUser(user)
                .setLoginId(login)
                .build();
    }

    // OpenID Connect Core 3.1.3.6.
    private static String leftHalfOfHash(String token, JWSAlgorithm algorithm) {
        try {
            byte[] hash = MessageDigest.getInstance("SHA-" + algorithm.getName().substring(2))
                    .digest(token.getBytes(UTF_8));
            return Base64Url.encode(Arrays.copyOf(hash, hash.length / 2));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-2", e);
        }
    }
}

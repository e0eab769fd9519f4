package dev.jeton.gateway.token.format;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.Payload;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.http.Json;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Retention;
import java.time.Duration;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes grants and tokens in the form that a client's policy asks for. It writes nothing. Thread-safe. */
public final class Minter {
    private static final JOSEObjectType RFC_9068 = new JOSEObjectType("at+jwt");

    private final References references;
    private final Supplier<KeySet> keys;
    private final SealedClaims sealedClaims;
    private final int regionHint;

    public Minter(References references, Supplier<KeySet> keys, String region) {
        this.references = references;
        this.keys = keys;
        this.sealedClaims = new SealedClaims(references);
        this.regionHint = Route.hintOf(region);
    }

    /** Starts a grant in which a client acts for itself. */
    public Grant.Builder newClientGrant(Route route, Realm realm, String clientId, long nowMs) {
        return newGrant(route, realm, nowMs).setClientId(clientId);
    }

    /** Starts a grant in which a client acts for a user. */
    public Grant.Builder newUserGrant(Route route, Realm realm, String clientId, String user, long nowMs) {
        return newGrant(route, realm, nowMs).setClientId(clientId).setUser(user);
    }

    /** Starts a browser's login, which is a user's grant to no client. */
    public Grant.Builder newLogin(Realm realm, String user, long nowMs) {
        return newGrant(newRoute(), realm, nowMs).setUser(user);
    }

    private static Grant.Builder newGrant(Route route, Realm realm, long nowMs) {
        return Grant.newBuilder()
                .setId(GrantId.create(route, nowMs, Randomness.bytes(GrantId.RANDOM_BYTES))
                        .bytes())
                .setRealm(realm.name())
                .setAuthTimeMs(nowMs);
    }

    public Route newRoute() {
        return new Route(regionHint, Randomness.below(Route.SLOTS));
    }

    /** Starts a token that is kept in the CTS whatever the realm's storage, since only Jeton ever reads it. */
    public static Token.Builder stored(TokenKind kind, long nowMs, Duration lifetime) {
        return Token.newBuilder()
                .setKind(kind)
                .setStorage(Storage.SERVER_SIDE)
                .setIssuedAtMs(nowMs)
                .setExpiresAtMs(nowMs + lifetime.toMillis());
    }

    /** Gives a {@link #stored} token its reference. */
    public MintedToken reference(Grant grant, Token.Builder token) {
        String reference = references.random(GrantId.of(grant).route());
        return new MintedToken(
                reference, token.setId(references.idOf(reference).bytes()).build(), 0);
    }

    public MintedToken accessToken(Issuance issuance, Access access) {
        String reference = newReference(issuance);
        return mint(issuance, describeAccess(issuance, access), reference, references.idOf(reference));
    }

    /** A new grant's only token, and that grant. Its id is now tied to the token's, so that one entry can serve both. */
    public record Lone(Grant grant, MintedToken token) {}

    public Lone loneToken(Issuance issuance, Access access) {
        String reference = newReference(issuance);
        TokenId id = references.idOf(reference);
        Grant grant = issuance.grant().toBuilder()
                .setId(GrantId.of(issuance.grant()).tiedTo(id).bytes())
                .build();
        return new Lone(grant, mint(issuance.withGrant(grant), describeAccess(issuance, access), reference, id));
    }

    private static Token.Builder describeAccess(Issuance issuance, Access access) {
        Issuance.Terms terms = issuance.terms();
        Token.Builder token =
                describe(issuance, access, issuance.client().tokens().accessLifetime());
        token.setKind(TokenKind.ACCESS_TOKEN)
                .setExpiresAtMs(Math.min(token.getExpiresAtMs(), terms.notAfterMs()))
                .addAllActors(terms.actors());
        return terms.binding().applyTo(token);
    }

    public MintedToken refreshToken(Issuance issuance, Access access) {
        String reference = newReference(issuance);
        return mint(issuance, describeRefresh(issuance, access), reference, references.idOf(reference));
    }

    /** RFC 6749 6: a new refresh token has the scope of the one that it replaces. */
    public MintedToken successor(Issuance issuance, Token spent) {
        Token.Builder token = describeRefresh(issuance, Access.of(spent)).setGeneration(spent.getGeneration() + 1);
        String reference = references.successorOf(TokenId.of(spent), issuance.route());
        return mint(issuance, token, reference, references.idOf(reference));
    }

    // A reference names the region whose log has it first. For a refresh that is this one, and for a code, the grant's
    // own.
    private String newReference(Issuance issuance) {
        Route route = issuance.route();
        return references.random(
                issuance.grantType().equals(GrantType.REFRESH_TOKEN) ? route.withHint(regionHint) : route);
    }

    private static Token.Builder describeRefresh(Issuance issuance, Access access) {
        // RFC 9449 5 and RFC 8705 7.1: a confidential client's is bound by its authentication already.
        Binding binding = issuance.client().isPublic() ? issuance.terms().binding() : new Binding.Bearer();
        return binding.applyTo(describe(
                        issuance, access, issuance.client().tokens().refresh().lifetime()))
                .setKind(TokenKind.REFRESH_TOKEN);
    }

    private static Token.Builder describe(Issuance issuance, Access access, @Nullable Duration lifetime) {
        // Whole seconds, as in a JWT, so that both forms of a token end at the same moment.
        long issuedAtMs = Claims.seconds(issuance.nowMs()) * 1000;
        return Token.newBuilder()
                .setStorage(issuance.client().tokens().storage())
                .setIssuedAtMs(issuedAtMs)
                .setExpiresAtMs(lifetime == null ? Retention.NEVER : issuedAtMs + lifetime.toMillis())
                .addAllScopes(access.scopes())
                .addAllAudiences(access.audience().resources())
                .setGrantType(issuance.grantType().value());
    }

    // Gives the token its id and its text. A JWT's id comes from a reference too, so that a successor is the same token
    // in either form.
    private MintedToken mint(Issuance issuance, Token.Builder described, String reference, TokenId id) {
        described.setId(id.bytes());
        if (described.getStorage() == Storage.CLIENT_SIDE) {
            Token token = described.build();
            String signed = signed(issuance, token);
            return new MintedToken(enveloped(issuance, signed), token, signed.length());
        }
        if (described.getKind() == TokenKind.ACCESS_TOKEN
                && !issuance.added().access().isEmpty()) {
            described.setSealed(sealedClaims.seal(id, issuance.added().access()));
        }
        return new MintedToken(
                reference, described.build(), described.getSealed().size());
    }

    private String enveloped(Issuance issuance, String signed) {
        TokenPolicy.Envelope envelope = issuance.client().tokens().envelope();
        return envelope == TokenPolicy.Envelope.NONE
                ? signed
                : keys.get()
                        .inUse(KeySpec.encryption(issuance.realm()), issuance.nowMs())
                        .encrypt(signed, envelope == TokenPolicy.Envelope.COMPRESSED_AND_ENCRYPTED);
    }

    private String signed(Issuance issuance, Token token) {
        Realm realm = issuance.realm();
        boolean access = token.getKind() == TokenKind.ACCESS_TOKEN;
        JOSEObjectType type =
                access && realm.jwt().profile() == JwtStyle.Profile.RFC9068 ? RFC_9068 : JOSEObjectType.JWT;
        Map<String, Object> claims = Claims.of(
                realm,
                issuance.grant(),
                token,
                issuance.client().tokens().claims(),
                issuance.added().access());
        return keys.get()
                .inUse(access ? KeySpec.access(realm) : KeySpec.refresh(realm), issuance.nowMs())
                .sign(type, new Payload(Json.write(claims)));
    }
}

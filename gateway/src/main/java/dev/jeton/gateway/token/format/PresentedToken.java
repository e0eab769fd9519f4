package dev.jeton.gateway.token.format;

import com.nimbusds.jwt.JWTClaimsSet;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A token that a caller has shown, and what is known about it.
 *
 * @param signedClaims what a JWT says about itself; null for a reference
 * @param storedClaims those that were added when a reference was issued
 * @param scopesNarrowed whether a macaroon's caveat has said which scopes are left, so that nothing beside them is
 */
public record PresentedToken(
        Status status,
        Grant grant,
        Token token,
        @Nullable JWTClaimsSet signedClaims,
        Map<String, Object> storedClaims,
        boolean scopesNarrowed) {
    public static final PresentedToken UNKNOWN =
            new PresentedToken(Status.UNKNOWN, Grant.getDefaultInstance(), Token.getDefaultInstance(), null);

    /** One that has no stored claims. */
    public PresentedToken(Status status, Grant grant, Token token, @Nullable JWTClaimsSet signedClaims) {
        this(status, grant, token, signedClaims, Map.of(), false);
    }

    public boolean isActive() {
        return status == Status.OK;
    }

    /** Whether it is one of this realm's tokens, active or not. */
    public boolean isOf(Realm realm) {
        return grant.getRealm().equals(realm.name());
    }

    public boolean is(TokenKind kind) {
        return token.getKind() == kind;
    }

    public boolean belongsTo(Realm realm, Client client) {
        return isOf(realm) && grant.getClientId().equals(client.id());
    }

    /** Whether it is an access or refresh token, and not a code or cookie, which no API may ever hear is active. */
    public boolean isOAuthToken() {
        return is(TokenKind.ACCESS_TOKEN) || is(TokenKind.REFRESH_TOKEN);
    }

    /** Its holder, as events name who asked for something: for instance {@code root/user/admin}. */
    public String actor() {
        Subject subject = Subject.of(grant);
        return grant.getRealm() + (subject.isUser() ? "/user/" : "/client/") + subject.name();
    }

    public Route route() {
        return GrantId.of(grant).route();
    }

    /** The status as a refusal's reason. */
    public String reason() {
        return reasonOf(status);
    }

    public static String reasonOf(Status status) {
        return status.name().toLowerCase(Locale.ROOT);
    }

    /** Its claims, with {@code expires_in} as the seconds left. A reference has the {@code tokenClaims} that its realm gives it now. */
    public Map<String, Object> claims(Realm realm, long nowMs) {
        Map<String, Object> claims = signedClaims == null
                ? Claims.of(
                        realm,
                        grant,
                        token,
                        realm.knownClient(grant.getClientId())
                                .map(Client::tokens)
                                .orElse(realm.clientPolicy().tokens())
                                .claims(),
                        storedClaims)
                : new LinkedHashMap<>(signedClaims.toJSONObject());
        if (signedClaims != null && token.getAudiencesCount() > 0) {
            // Nimbus would turn a list of one into a string.
            claims.put("aud", token.getAudiencesList());
        }
        if (grant.getAuthTimeMs() == 0) {
            claims.remove("auth_time");
        }
        claims.computeIfPresent(
                "expires_in", (name, whole) -> Claims.seconds(token.getExpiresAtMs()) - Claims.seconds(nowMs));
        return claims;
    }
}

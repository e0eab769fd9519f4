package dev.jeton.gateway.token.delivery;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.Payload;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.identity.Subjects;
import dev.jeton.http.Json;
import dev.jeton.schemas.internal.SessionEnd;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.id.TokenId;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Makes logout tokens (OpenID Connect Back-Channel Logout 2.4), with the {@code sub} and {@code sid} of the app's ID tokens. Thread-safe. */
public record LogoutTokens(Supplier<KeySet> keys, Subjects subjects) {
    public static final String EVENT = "http://schemas.openid.net/event/backchannel-logout";

    private static final JOSEObjectType TYPE = new JOSEObjectType("logout+jwt");
    private static final Duration LIFETIME = Duration.ofMinutes(2);

    // Each attempt has a jti of its own, since an app may refuse one that it has seen.
    String sign(SessionEnd end, Realm realm, Client client, long nowMs) {
        Map<String, Object> claims = new LinkedHashMap<>();
        claims.put("iss", realm.issuer());
        claims.put("aud", client.id());
        claims.put("iat", Claims.seconds(nowMs));
        claims.put("exp", Claims.seconds(nowMs + LIFETIME.toMillis()));
        claims.put("jti", Base64Url.encode(Randomness.bytes(TokenId.BYTES)));
        claims.put("sub", subjects.ofUser(realm, client, end.getUser()));
        claims.put("sid", subjects.sessionId(realm, client, end.getSession()));
        claims.put("events", Map.of(EVENT, Map.of()));
        return keys.get().inUse(KeySpec.identity(realm, client), nowMs).sign(TYPE, new Payload(Json.write(claims)));
    }
}

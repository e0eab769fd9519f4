package dev.jeton.gateway.oidc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.gateway.http.Json;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.Sealer;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Sealed;
import java.text.ParseException;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The claims about a user that some scopes reveal. */
public final class Profiles {
    private final Sealer sealer;

    public Profiles(Sealer sealer) {
        this.sealer = sealer;
    }

    /** Keeps those of an upstream provider's claims that any scope could reveal, and encrypts them for the log. */
    public ByteString seal(Realm realm, Map<String, Object> claims) {
        String json =
                new String(Json.write(revealedBy(realm.signIn().scopeClaims().keySet(), realm, claims)), UTF_8);
        return sealer.sealForStore(
                Sealer.Purpose.PROFILE, realm, Sealed.newBuilder().setProfile(json));
    }

    Map<String, Object> of(Realm realm, Grant grant, Collection<String> scopes) {
        return revealedBy(scopes, realm, allOf(realm, grant));
    }

    private Map<String, Object> allOf(Realm realm, Grant grant) {
        if (grant.getSealedProfile().isEmpty()) {
            Map<String, Object> claims = new HashMap<>(Map.of("preferred_username", grant.getUser()));
            Optional.ofNullable(realm.users().get(grant.getUser())).ifPresent(user -> claims.putAll(user.claims()));
            return claims;
        }
        try {
            return JSONObjectUtils.parse(sealer.openFromStore(Sealer.Purpose.PROFILE, realm, grant.getSealedProfile())
                    .getProfile());
        } catch (ParseException e) {
            throw new IllegalStateException("a sealed profile is not JSON", e);
        }
    }

    private static Map<String, Object> revealedBy(Collection<String> scopes, Realm realm, Map<String, Object> claims) {
        Map<String, Object> revealed = new LinkedHashMap<>();
        for (String scope : scopes) {
            for (String name : realm.signIn().scopeClaims().getOrDefault(scope, List.of())) {
                Optional.ofNullable(claims.get(name)).ifPresent(value -> revealed.put(name, value));
            }
        }
        return revealed;
    }
}

package dev.jeton.gateway.realm;

import dev.jeton.gateway.credential.Credential;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A registered application.
 *
 * @param secret null for a public client
 * @param resources the audiences that it may ask for, or null for any
 */
public record Client(
        String id,
        @Nullable Credential secret,
        Set<GrantType> grantTypes,
        Set<String> scopes,
        List<String> defaultScopes,
        @Nullable Set<String> resources,
        List<String> redirectUris,
        TokenPolicy tokens) {

    public boolean isPublic() {
        return secret == null;
    }

    public boolean may(GrantType grantType) {
        return grantTypes.contains(grantType);
    }
}

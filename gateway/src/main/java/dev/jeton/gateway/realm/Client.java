package dev.jeton.gateway.realm;

import dev.jeton.gateway.crypto.Credential;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A registered application. With neither a secret nor keys, it is public.
 *
 * @param secrets two during a rotation
 * @param keys for {@code private_key_jwt}
 *
 */
public record Client(
        String id,
        List<Credential> secrets,
        @Nullable PublicKeys keys,
        Set<GrantType> grantTypes,
        Set<String> scopes,
        List<String> defaultScopes,
        AllowedResources resources,
        boolean requireDpop,
        BrowserPolicy browser,
        Delegation delegation,
        TokenPolicy tokens) {

    public boolean isPublic() {
        return secrets.isEmpty() && keys == null;
    }

    public boolean may(GrantType grantType) {
        return grantTypes.contains(grantType);
    }
}

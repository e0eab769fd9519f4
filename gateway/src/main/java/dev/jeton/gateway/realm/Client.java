package dev.jeton.gateway.realm;

import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.realm.claims.Expression;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A registered application. Without a secret, a key to authenticate with or workloads, it is public.
 *
 * @param secrets the current one, and during a rotation the previous ones
 * @param keys its public keys, or null if it has none
 * @param detailsTypes those of the authorization details that it may ask for
 * @param signInCondition which users may have its tokens, or null for all
 */
public record Client(
        String id,
        List<Credential> secrets,
        @Nullable PublicKeys keys,
        KeyAuth keyAuth,
        List<Workload> workloads,
        Set<GrantType> grantTypes,
        Set<String> scopes,
        List<String> defaultScopes,
        AllowedResources resources,
        Set<String> detailsTypes,
        Protection protection,
        BrowserPolicy browser,
        OidcPolicy oidc,
        Delegation delegation,
        TokenPolicy tokens,
        @Nullable Expression signInCondition,
        Origin origin) {
    /** Who has described a client. */
    public enum Origin {
        /** In the configuration, or through the admin API. */
        OPERATOR,
        /** The client itself, at the {@code register} endpoint. */
        REGISTRATION,
        /** The client itself, in the metadata document that its id names. */
        DOCUMENT
    }

    /** Whether it has described itself, so that nobody vouches for its name or its redirects. */
    public boolean isStranger() {
        return origin != Origin.OPERATOR;
    }

    /** The same client as a stranger, with no more than the allowance, and keys that are fetched with care. */
    public Client asStranger(Origin described, ClientPolicy.Allowance allowance, ClientPolicy policy) {
        Set<String> allowed = new LinkedHashSet<>(scopes);
        allowed.retainAll(allowance.scopes());
        return new Client(
                id,
                secrets,
                keys instanceof PublicKeys.At at ? new PublicKeys.AtStranger(at.url(), policy.names(at.url())) : keys,
                keyAuth,
                workloads,
                grantTypes,
                Collections.unmodifiableSet(allowed),
                defaultScopes.stream().filter(allowed::contains).toList(),
                allowance.resources(),
                Set.of(),
                protection,
                browser,
                oidc,
                delegation,
                tokens,
                signInCondition,
                described);
    }

    public boolean isPublic() {
        return secrets.isEmpty() && keyAuth instanceof KeyAuth.None && workloads.isEmpty();
    }

    public boolean may(GrantType grantType) {
        return grantTypes.contains(grantType);
    }
}

package dev.jeton.gateway.realm;

import dev.jeton.schemas.events.Grant;
import java.net.URI;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the configuration file says. A request sees one instance from start to end.
 *
 * @param suspended those that have left the configuration, and whose tokens are not known to be revoked yet
 */
public record Settings(
        URI publicUrl, Map<String, Realm> realms, Map<String, Region> regions, Set<Principal> suspended) {
    /**
     * Another region.
     *
     * @param url its own gateways, or null to wait for the mirror instead of asking them
     * @param retired whether it is gone for good, so that a token which has not arrived never will
     */
    public record Region(@Nullable URI url, boolean retired) {}

    public static Settings withoutRealms(URI publicUrl) {
        return new Settings(publicUrl, Map.of(), Map.of(), Set.of());
    }

    public boolean suspends(Grant grant) {
        return !suspended.isEmpty()
                && (suspended.contains(Principal.client(grant.getRealm(), grant.getClientId()))
                        || suspended.contains(Principal.user(grant.getRealm(), grant.getUser())));
    }
}

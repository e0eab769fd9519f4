package dev.jeton.gateway.realm;

import dev.jeton.schemas.events.Grant;
import java.net.InetAddress;
import java.net.URI;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the configuration file says. A request sees one instance from start to end.
 *
 * @param trustedProxies those that may state a caller's address and certificate
 * @param suspended those that have left the configuration, and whose tokens are not known to be revoked yet
 */
public record Settings(
        URI publicUrl,
        Map<String, Realm> realms,
        Map<String, Region> regions,
        List<Subnet> trustedProxies,
        MutualTls mutualTls,
        Set<Principal> suspended) {
    /**
     * Another region.
     *
     * @param url its own gateways, or null to wait for the mirror instead of asking them
     * @param retired whether it is gone for good, so that a token which has not arrived never will
     */
    public record Region(@Nullable URI url, boolean retired) {}

    public static Settings withoutRealms(URI publicUrl) {
        return new Settings(publicUrl, Map.of(), Map.of(), List.of(), MutualTls.DIRECT, Set.of());
    }

    /** The same, with realms that know these clients too. */
    public Settings with(RuntimeClients clients) {
        Map<String, Realm> joined = new LinkedHashMap<>(realms);
        joined.replaceAll((name, realm) -> realm.with(clients));
        return new Settings(
                publicUrl, Collections.unmodifiableMap(joined), regions, trustedProxies, mutualTls, suspended);
    }

    public boolean trusts(InetAddress proxy) {
        return trustedProxies.stream().anyMatch(subnet -> subnet.contains(proxy));
    }

    public boolean suspends(Grant grant) {
        return !suspended.isEmpty()
                && (suspended.contains(Principal.client(grant.getRealm(), grant.getClientId()))
                        || suspended.contains(Principal.user(grant.getRealm(), grant.getUser())));
    }
}

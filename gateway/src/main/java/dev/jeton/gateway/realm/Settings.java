package dev.jeton.gateway.realm;

import java.net.URI;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that the configuration file says. A request sees one instance from start to end. */
public record Settings(URI publicUrl, Map<String, Realm> realms, Map<String, Region> regions) {
    /**
     * Another region.
     *
     * @param url its own gateways, or null to wait for the mirror instead of asking them
     * @param retired whether it is gone for good, so that a token which has not arrived never will
     */
    public record Region(@Nullable URI url, boolean retired) {}

    public static Settings withoutRealms(URI publicUrl) {
        return new Settings(publicUrl, Map.of(), Map.of());
    }
}

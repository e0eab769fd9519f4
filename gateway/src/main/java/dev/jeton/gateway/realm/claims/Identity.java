package dev.jeton.gateway.realm.claims;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A user, as the configuration, the directory or an upstream provider describes them now.
 *
 * @param source {@code file}, {@code ldap}, or the prefix of an upstream provider's users without its colon
 * @param authentication the claims {@code acr} and {@code amr}, if an upstream provider has said how the user signed in
 */
public record Identity(String name, String source, Map<String, Object> claims, Map<String, Object> authentication) {
    public static final String ACR = "acr";
    public static final String AMR = "amr";

    public static Identity ofFile(String name, Map<String, Object> claims) {
        return withPassword(name, "file", claims);
    }

    public static Identity ofDirectory(String name, Map<String, Object> claims) {
        return withPassword(name, "ldap", claims);
    }

    // Such a user's own claims cannot say how they signed in.
    private static Identity withPassword(String name, String source, Map<String, Object> claims) {
        Map<String, Object> all = new HashMap<>(Map.of("preferred_username", name));
        all.putAll(claims);
        return new Identity(name, source, all, Map.of());
    }

    public static Identity upstream(String name, Map<String, Object> claims) {
        Map<String, Object> authentication = new LinkedHashMap<>();
        if (claims.get(ACR) instanceof String || claims.get(ACR) instanceof Number) {
            authentication.put(ACR, String.valueOf(claims.get(ACR)));
        }
        Optional.ofNullable(claims.get(AMR))
                .map(given -> given instanceof List<?> methods ? methods : List.of(given))
                .ifPresent(methods -> authentication.put(
                        AMR, methods.stream().filter(String.class::isInstance).toList()));
        return new Identity(name, name.substring(0, name.indexOf(':')), claims, authentication);
    }

    public Optional<String> acr() {
        return Optional.ofNullable((String) authentication.get(ACR));
    }

    /** Never the claims. */
    @Override
    public String toString() {
        return name;
    }
}

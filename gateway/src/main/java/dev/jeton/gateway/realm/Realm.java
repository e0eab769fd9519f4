package dev.jeton.gateway.realm;

import java.util.Map;

/**
 * An issuer, with its own keys, clients and users.
 *
 * @param baseUrl where its routes are, without a trailing slash
 */
public record Realm(
        String name,
        String issuer,
        String baseUrl,
        JwtStyle jwt,
        Map<String, Client> clients,
        Map<String, User> users) {
    public static final String ROOT = "root";

    public static String basePath(String name) {
        return "/oauth2/realms/root/realms/" + name;
    }

    /** The {@code realm} claim. */
    public String path() {
        return name.equals(ROOT) ? "/" : "/" + name;
    }

    public String url(String route) {
        return baseUrl + "/" + route;
    }
}

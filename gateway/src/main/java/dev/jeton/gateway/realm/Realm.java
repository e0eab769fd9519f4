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
        SignIn signIn,
        KeyPolicy keys,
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

    /** Whether tokens may still be issued for this user. An upstream provider's users are its own affair. */
    public boolean knows(String user) {
        return user.startsWith(Upstream.USER_PREFIX) ? signIn.upstream() != null : users.containsKey(user);
    }

    public String url(String route) {
        return baseUrl + "/" + route;
    }
}

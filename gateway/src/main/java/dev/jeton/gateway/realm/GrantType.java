package dev.jeton.gateway.realm;

import java.util.Collection;
import java.util.Optional;

/**
 * A value of {@code grant_type}. The four of RFC 6749 are here, and each extension declares its own beside its handler.
 *
 * @param shortName what the configuration may call it instead
 */
public record GrantType(String value, String shortName, Clients usableBy) {
    /** Which clients may list a grant type. */
    public enum Clients {
        ANY,
        CONFIDENTIAL
    }

    public static final GrantType CLIENT_CREDENTIALS = core("client_credentials", Clients.CONFIDENTIAL);
    public static final GrantType AUTHORIZATION_CODE = core("authorization_code", Clients.ANY);
    public static final GrantType REFRESH_TOKEN = core("refresh_token", Clients.ANY);
    public static final GrantType PASSWORD = core("password", Clients.ANY);

    private static GrantType core(String value, Clients usableBy) {
        return new GrantType(value, value, usableBy);
    }

    /** Finds one by its value, in any letter case. */
    public static Optional<GrantType> find(String value, Collection<GrantType> known) {
        return known.stream().filter(type -> type.value.equalsIgnoreCase(value)).findFirst();
    }
}

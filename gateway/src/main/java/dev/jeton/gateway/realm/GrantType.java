package dev.jeton.gateway.realm;

import java.util.Arrays;
import java.util.Optional;

/** The values of {@code grant_type}. */
public enum GrantType {
    CLIENT_CREDENTIALS("client_credentials"),
    AUTHORIZATION_CODE("authorization_code"),
    REFRESH_TOKEN("refresh_token"),
    PASSWORD("password");

    private final String value;

    GrantType(String value) {
        this.value = value;
    }

    public static Optional<GrantType> parse(String text) {
        return Arrays.stream(values())
                .filter(type -> type.value.equalsIgnoreCase(text))
                .findFirst();
    }

    public String value() {
        return value;
    }
}

package dev.jeton.gateway.realm;

import java.util.Arrays;
import java.util.Optional;

/** The values of {@code grant_type}. */
public enum GrantType {
    CLIENT_CREDENTIALS("client_credentials"),
    AUTHORIZATION_CODE("authorization_code"),
    REFRESH_TOKEN("refresh_token"),
    PASSWORD("password"),
    DEVICE_CODE("urn:ietf:params:oauth:grant-type:device_code"),
    TOKEN_EXCHANGE("urn:ietf:params:oauth:grant-type:token-exchange"),
    JWT_BEARER("urn:ietf:params:oauth:grant-type:jwt-bearer");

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

package dev.jeton.gateway.realm;

import dev.jeton.gateway.crypto.Credential;
import java.util.Map;

/**
 * A user from the configuration.
 *
 * @param foldedName what any spelling of the name {@linkplain TypedText#foldName folds} to
 */
public record User(String name, String foldedName, Credential password, Map<String, Object> claims) {
    public User(String name, Credential password, Map<String, Object> claims) {
        this(name, TypedText.foldName(name), password, claims);
    }
}

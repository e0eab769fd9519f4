package dev.jeton.gateway.realm;

import java.util.Set;

/** The APIs that a client may ask for tokens for (RFC 8707). */
public sealed interface AllowedResources {
    /** Any client of the realm, and any absolute URI. */
    record Any() implements AllowedResources {}

    /** These alone, which may be none. */
    record Listed(Set<String> resources) implements AllowedResources {}
}

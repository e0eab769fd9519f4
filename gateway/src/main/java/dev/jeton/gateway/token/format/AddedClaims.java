package dev.jeton.gateway.token.format;

import java.util.Map;

/** The claims that have been worked out for one request's access token and ID token. */
public record AddedClaims(Map<String, Object> access, Map<String, Object> id) {
    public static final AddedClaims NONE = new AddedClaims(Map.of(), Map.of());

    /** Never the values. */
    @Override
    public String toString() {
        return access.keySet() + " " + id.keySet();
    }
}

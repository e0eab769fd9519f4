package dev.jeton.gateway.realm;

import java.util.Set;

/**
 * A type of {@code authorization_details} (RFC 9396 2).
 *
 * @param description what the consent page calls it
 * @param fields all that one may have beside {@code type}
 * @param required those of them that it must have
 */
public record DetailsType(String description, Set<String> fields, Set<String> required) {}

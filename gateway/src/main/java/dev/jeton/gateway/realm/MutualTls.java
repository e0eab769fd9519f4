package dev.jeton.gateway.realm;

import java.net.URI;
import java.util.Optional;

/**
 * How clients' certificates reach the gateways.
 *
 * @param header in which a trusted proxy passes a certificate on
 * @param url stands in for {@code publicUrl} where certificates are asked for at another address (RFC 8705 5)
 */
public record MutualTls(Optional<String> header, Optional<URI> url) {
    public static final MutualTls DIRECT = new MutualTls(Optional.empty(), Optional.empty());
}

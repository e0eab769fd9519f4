package dev.jeton.gateway.realm;

import com.nimbusds.jose.jwk.JWKSet;
import java.net.URI;

/** Someone else's keys: given in the configuration, or at a URL that is. */
public sealed interface PublicKeys {
    record Inline(JWKSet keys) implements PublicKeys {}

    record At(URI url) implements PublicKeys {}
}

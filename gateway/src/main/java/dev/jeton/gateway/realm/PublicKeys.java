package dev.jeton.gateway.realm;

import com.nimbusds.jose.jwk.JWKSet;
import java.net.URI;

/** Someone else's keys: given as they are, or by their URL. */
public sealed interface PublicKeys {
    record Inline(JWKSet keys) implements PublicKeys {}

    record At(URI url) implements PublicKeys {}

    /** At a URL that a stranger has chosen. Unless the configuration names its host, its addresses must be public. */
    record AtStranger(URI url, boolean namedHost) implements PublicKeys {}
}

package dev.jeton.gateway.realm;

import com.nimbusds.jose.jwk.JWKSet;
import java.net.URI;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Someone else's keys: given as they are, or by their URL. */
public sealed interface PublicKeys {
    record Inline(JWKSet keys) implements PublicKeys {}

    record At(URI url) implements PublicKeys {}

    /**
     * A workload platform's, whose server may be a private one.
     *
     * @param isDiscovery whether the URL is that of a document which names the key set
     * @param authorities the CAs to trust for it, or none for the JVM's
     * @param bearerTokenFile read for each fetch, since platforms replace it
     */
    record OfPlatform(
            URI url,
            boolean isDiscovery,
            List<X509Certificate> authorities,
            @Nullable Path bearerTokenFile) implements PublicKeys {}

    /** At a URL that a stranger has chosen. Unless the configuration names its host, its addresses must be public. */
    record AtStranger(URI url, boolean namedHost) implements PublicKeys {}
}

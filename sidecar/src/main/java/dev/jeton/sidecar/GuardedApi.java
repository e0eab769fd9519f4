package dev.jeton.sidecar;

import dev.jeton.http.CertificateHeader;
import dev.jeton.verifier.AuthenticationRequirement;
import dev.jeton.verifier.Challenge;
import dev.jeton.verifier.ResourceMetadata;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The API that a sidecar stands beside.
 *
 * @param publicUrl its own address, or null to take the proxy's word for it
 * @param metadata what it publishes, which takes that address
 * @param scopes those that every request needs
 * @param certificateHeader in which the proxy passes on the client's TLS certificate
 */
public record GuardedApi(
        @Nullable URI publicUrl,
        Optional<ResourceMetadata> metadata,
        List<String> scopes,
        AuthenticationRequirement authentication,
        IdentityHeaders headers,
        Optional<String> certificateHeader) {
    /** Throws an {@link IllegalArgumentException} with a sentence, if a scope or the issuer cannot be one. */
    public static GuardedApi of(
            @Nullable URI publicUrl,
            URI issuer,
            List<String> scopes,
            AuthenticationRequirement authentication,
            IdentityHeaders headers,
            Optional<String> certificateHeader) {
        if (!certificateHeader.map(CertificateHeader::isName).orElse(true)) {
            throw new IllegalArgumentException("The certificate's header needs a name such as X-Client-Cert.");
        }
        GuardedApi api = new GuardedApi(
                publicUrl,
                Optional.ofNullable(publicUrl).map(url -> new ResourceMetadata(url, issuer, scopes)),
                List.copyOf(scopes),
                authentication,
                headers,
                certificateHeader);
        // Made once now, so that a wrong scope stops the start and not a request.
        api.challenge(Challenge.MISSING_TOKEN, "Bearer");
        return api;
    }

    /** The value of {@code WWW-Authenticate} for a token whose user has not signed in as the API requires. */
    String stepUpChallenge(String scheme) {
        return authentication.challenge(scheme)
                + metadata.map(published -> ", resource_metadata=\"" + published.url() + "\"")
                        .orElse("");
    }

    /** The value of {@code WWW-Authenticate}. */
    String challenge(Challenge why, String scheme) {
        return metadata.map(published -> published.challenge(why, scheme, scopes))
                .orElseGet(() -> why.header(scheme, scopes));
    }
}

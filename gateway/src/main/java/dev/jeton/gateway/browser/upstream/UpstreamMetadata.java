package dev.jeton.gateway.browser.upstream;

import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.verifier.internal.Uris;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** An upstream provider's discovery document, which cannot send Jeton anywhere that the configuration has not named. */
record UpstreamMetadata(Upstream upstream, Map<String, Object> document) {
    static CompletableFuture<UpstreamMetadata> of(Upstream upstream, Fetcher fetcher) {
        URI url = URI.create(upstream.issuer().replaceFirst("/$", "") + "/.well-known/openid-configuration");
        return fetcher.document(
                        url, json -> json.get("issuer") instanceof String && json.containsKey("authorization_endpoint"))
                .current()
                .thenApply(document -> {
                    // OpenID Connect Discovery 4.3.
                    if (!Uris.areEqual(upstream.issuer(), String.valueOf(document.get("issuer")))) {
                        throw UpstreamProvider.unusable(
                                "its discovery document names another issuer than the configuration");
                    }
                    return new UpstreamMetadata(upstream, document);
                });
    }

    /** The issuer as the provider spells it, which is how its answers must. */
    String issuer() {
        return String.valueOf(document.get("issuer"));
    }

    /** RFC 9207 3. */
    boolean namesIssuerInAnswers() {
        return String.valueOf(document.get("authorization_response_iss_parameter_supported"))
                .equals("true");
    }

    /** Where the user signs in. Only the browser goes there, so it may be at any origin. */
    URI authorizationEndpoint() {
        return discovered("authorization_endpoint")
                .orElseThrow(() -> UpstreamProvider.unusable("it has no authorization endpoint"));
    }

    URI endpoint(String name) {
        return optionalEndpoint(name)
                .orElseThrow(() -> UpstreamProvider.unusable(
                        "it has no " + name + " at its issuer's origin; name that URL in the configuration"));
    }

    Optional<URI> optionalEndpoint(String name) {
        URI issuer = URI.create(upstream.issuer());
        return Optional.ofNullable(upstream.endpoints().get(name))
                .or(() -> discovered(name).filter(url -> Uris.areEqual(originOf(url), originOf(issuer))));
    }

    boolean takesBasic() {
        return !(document.get("token_endpoint_auth_methods_supported") instanceof List<?> methods)
                || methods.contains("client_secret_basic");
    }

    private static String originOf(URI url) {
        return url.getScheme() + "://" + url.getRawAuthority();
    }

    private Optional<URI> discovered(String name) {
        try {
            return Optional.of(new URI(String.valueOf(document.get(name))))
                    .filter(url -> url.getHost() != null
                            && String.valueOf(url.getScheme()).matches("https?"));
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }
}

package dev.jeton.verifier;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.verifier.internal.Uris;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What an API publishes about itself (RFC 9728), so that a client which knows only its URL can find out where to get a
 * token. MCP clients need this. Serve {@link #json()} at {@link #url()}, and answer each refusal with {@link #challenge}.
 * Immutable.
 */
public final class ResourceMetadata {
    private static final String WELL_KNOWN = "/.well-known/oauth-protected-resource";

    private final URI url;
    private final String json;

    /**
     * Describes an API.
     *
     * @param resource the URL that clients call, and ask for as {@code resource}. Make it the verifier's audience too
     * @param issuer the realm's issuer URL
     * @param scopes those that clients should ask for
     * @throws IllegalArgumentException if a URL is not http or https, or the API's has a query or a fragment
     */
    public ResourceMetadata(URI resource, URI issuer, List<String> scopes) {
        String ascii = resource.toASCIIString();
        if (Uris.apiAddress(ascii).isEmpty()) {
            throw new IllegalArgumentException("The API's address must be an http or https URL without a query.");
        }
        // RFC 9728 3.1: the suffix goes between the host and the path.
        String path = URI.create(ascii).getRawPath();
        url = URI.create(
                ascii.substring(0, ascii.length() - path.length()) + WELL_KNOWN + (path.equals("/") ? "" : path));
        Map<String, Object> members = new LinkedHashMap<>();
        members.put("resource", ascii);
        members.put("authorization_servers", List.of(Server.checked(issuer).toString()));
        if (!scopes.isEmpty()) {
            members.put("scopes_supported", Challenge.checked("A scope", scopes));
        }
        members.put("bearer_methods_supported", List.of("header"));
        json = JSONObjectUtils.toJSONString(members);
    }

    /**
     * Returns where clients look for the document.
     *
     * @return such as {@code https://api.example/.well-known/oauth-protected-resource/mcp}
     */
    public URI url() {
        return url;
    }

    /**
     * Returns the document, which is public.
     *
     * @return a JSON object
     */
    public String json() {
        return json;
    }

    /**
     * Returns the value of {@code WWW-Authenticate}, which leads a client to the document (RFC 9728 5.1).
     *
     * @param why the kind of refusal, which also has its status
     * @param scheme {@code DPoP} if the request used that, and otherwise {@code Bearer}
     * @param scopes all that the request needs, which a client then asks for
     * @return the header's value
     */
    public String challenge(Challenge why, String scheme, List<String> scopes) {
        return why.header(scheme, scopes, List.of("resource_metadata=\"" + url + "\""));
    }
}

package dev.jeton.gateway.grant;

import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Parameters;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.Access;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** Works out what a request may have, from {@code scope} (RFC 6749 3.3) and {@code resource} (RFC 8707). */
public final class RequestedAccess {
    // Together they keep any token far below the size at which Jeton would refuse it.
    private static final int MAX_RESOURCES = 10;
    private static final int MAX_RESOURCE_LENGTH = 256;

    private RequestedAccess() {}

    /** For a new grant. */
    public static Access of(Realm realm, Client client, Parameters parameters) {
        List<String> scopes = parameters.words("scope");
        requireScopes(scopes, client.scopes());
        return new Access(scopes.isEmpty() ? client.defaultScopes() : scopes, resources(realm, client, parameters));
    }

    /** For a refresh. */
    static Access within(Access granted, GrantRequest request) {
        return new Access(scopesWithin(granted.scopes(), request), audiencesWithin(granted, request));
    }

    /** For a code, whose scope was settled when the user gave it. */
    public static Access ofCode(Access granted, GrantRequest request) {
        return new Access(stillAllowed(granted.scopes(), request), audiencesWithin(granted, request));
    }

    /** No more than was granted, and no more than the client may have. */
    static List<String> scopesWithin(List<String> granted, GrantRequest request) {
        List<String> allowed = stillAllowed(granted, request);
        List<String> scopes = request.form().words("scope");
        requireScopes(scopes, allowed);
        return scopes.isEmpty() ? allowed : scopes;
    }

    private static List<String> stillAllowed(List<String> granted, GrantRequest request) {
        return granted.stream().filter(request.client().scopes()::contains).toList();
    }

    private static List<String> audiencesWithin(Access granted, GrantRequest request) {
        List<String> resources = resources(request.realm(), request.client(), request.form());
        if (!granted.audiences().isEmpty() && !granted.audiences().containsAll(resources)) {
            throw ErrorCode.INVALID_TARGET.because("resource_not_granted", "The grant does not cover that resource.");
        }
        return resources.isEmpty() ? granted.audiences() : resources;
    }

    private static void requireScopes(List<String> requested, Collection<String> allowed) {
        for (String scope : requested) {
            if (!allowed.contains(scope)) {
                throw ErrorCode.INVALID_SCOPE.because("scope_not_allowed", "The scope " + scope + " is not allowed.");
            }
        }
    }

    private static List<String> resources(Realm realm, Client client, Parameters parameters) {
        List<String> resources = parameters.all("resource").stream().distinct().toList();
        if (resources.size() > MAX_RESOURCES) {
            throw ErrorCode.INVALID_TARGET.because(
                    "too_many_resources", "Ask for at most " + MAX_RESOURCES + " resources.");
        }
        Set<String> listed = client.resources();
        for (String resource : resources) {
            if (listed != null && !listed.contains(resource)) {
                throw ErrorCode.INVALID_TARGET.because(
                        "resource_not_listed", "The client may not ask for that resource.");
            }
            if (listed == null && !realm.clients().containsKey(resource) && !isResourceUri(resource)) {
                throw ErrorCode.INVALID_TARGET.because(
                        "malformed_resource",
                        "A resource must be a client's id, or an absolute URI without a fragment, of at most "
                                + MAX_RESOURCE_LENGTH + " characters.");
            }
        }
        return resources;
    }

    private static boolean isResourceUri(String text) {
        try {
            URI uri = new URI(text);
            return uri.isAbsolute()
                    && uri.getRawFragment() == null
                    && uri.toASCIIString().length() <= MAX_RESOURCE_LENGTH;
        } catch (URISyntaxException e) {
            return false;
        }
    }
}

package dev.jeton.gateway.oauth.grant;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import java.util.Collection;
import java.util.List;

/** Works out what a request may have, from {@code scope} (RFC 6749 3.3) and {@code resource} (RFC 8707). */
public final class RequestedAccess {
    private RequestedAccess() {}

    /** For a new grant without an ID token. */
    public static Access of(Realm realm, Client client, Parameters parameters) {
        return of(parameters.words("scope"), realm, client, parameters);
    }

    /** For a new grant that a user signs in to. */
    public static Access ofSignIn(Realm realm, Client client, Parameters parameters) {
        return of(withoutUnknownExtras(parameters.words("scope"), client), realm, client, parameters);
    }

    private static Access of(List<String> scopes, Realm realm, Client client, Parameters parameters) {
        requireScopes(scopes, client.scopes());
        List<String> resources = RequestedResources.of(realm, client, parameters);
        return new Access(
                scopes.isEmpty() ? client.defaultScopes() : scopes,
                Audience.of(resources.isEmpty() ? RequestedResources.defaultsOf(client) : resources));
    }

    /** For a refresh. */
    public static Access within(PresentedToken refreshToken, GrantRequest request) {
        return within(refreshToken, withoutUnknownExtras(request.form().words("scope"), request.client()), request);
    }

    /** For a code, whose scope was settled when the user gave it. */
    public static Access ofCode(PresentedToken code, GrantRequest request) {
        return within(code, List.of(), request);
    }

    private static Access within(PresentedToken presented, List<String> askedScopes, GrantRequest request) {
        List<String> scopes = scopesWithin(presented.token().getScopesList(), askedScopes, request);
        Audience granted = Access.of(presented.token()).audience();
        boolean neededConsent = neededConsent(presented, request);
        Audience audience = audienceWithin(granted, neededConsent, request);
        // A token for no API in particular is good at more of them, so scopes leave with the last API that they were
        // approved at.
        boolean lostAll =
                neededConsent && granted instanceof Audience.Resources && audience instanceof Audience.OwnClient;
        return new Access(
                lostAll
                        ? scopes.stream()
                                .filter(request.realm().signIn()::isIdentityScope)
                                .toList()
                        : scopes,
                audience);
    }

    /** No more than was granted, and no more than the client may have. Asking for none is asking for all of that. */
    public static List<String> scopesWithin(List<String> granted, List<String> asked, GrantRequest request) {
        List<String> allowed =
                granted.stream().filter(request.client().scopes()::contains).toList();
        requireScopes(asked, allowed);
        return asked.isEmpty() ? allowed : asked;
    }

    // OpenID Connect Core 3.1.2.1: libraries add scopes such as offline_access by themselves, and a provider ignores
    // those.
    private static List<String> withoutUnknownExtras(List<String> asked, Client client) {
        return asked.contains(SignIn.OPENID) && client.scopes().contains(SignIn.OPENID)
                ? asked.stream().filter(client.scopes()::contains).toList()
                : asked;
    }

    private static Audience audienceWithin(Audience granted, boolean neededConsent, GrantRequest request) {
        Realm realm = request.realm();
        Client client = request.client();
        if (granted instanceof Audience.OwnClient) {
            return Audience.of(
                    neededConsent
                            ? RequestedResources.among(List.of(client.id()), realm, client, request.form())
                            : RequestedResources.of(realm, client, request.form()));
        }
        List<String> asked = RequestedResources.among(granted.resources(), realm, client, request.form());
        List<String> stillAllowed = granted.resources().stream()
                .filter(resource ->
                        RequestedResources.allowed(resource, realm, client).isPresent())
                .toList();
        return Audience.of(asked.isEmpty() ? stillAllowed : asked);
    }

    // A grant without a login is a password grant, whose user is never asked.
    private static boolean neededConsent(PresentedToken presented, GrantRequest request) {
        return !request.client().browser().skipConsent()
                && !presented.grant().getLoginId().isEmpty();
    }

    private static void requireScopes(List<String> requested, Collection<String> allowed) {
        for (String scope : requested) {
            if (!allowed.contains(scope)) {
                throw ErrorCode.INVALID_SCOPE.because("scope_not_allowed", "The scope " + scope + " is not allowed.");
            }
        }
    }
}

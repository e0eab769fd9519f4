package dev.jeton.gateway.oauth.code;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.browser.page.Texts;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.oauth.details.AuthorizationDetails;
import dev.jeton.gateway.oauth.grant.RequestedAccess;
import dev.jeton.gateway.oauth.grant.TokenEndpoint;
import dev.jeton.gateway.oauth.hybrid.FrontChannelTokens;
import dev.jeton.gateway.oauth.oidc.ClaimsParameter;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.ResponseType;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.AuthorizationRequest;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** Checks an authorization request, whether it came through the browser or was pushed. */
public final class AuthorizationParser {
    // They travel in every page of the flow.
    private static final int MAX_STATE = 2_048;
    private static final int MAX_TEXT = 512;
    private static final int MAX_ACR_VALUES = 8;
    private static final String SHA_256 = "[\\w-]{43}";
    private static final Set<String> PROMPTS = Set.of("none", "login", "consent", "select_account");

    private final IdTokens idTokens;

    public AuthorizationParser(IdTokens idTokens) {
        this.idTokens = idTokens;
    }

    /** Finds where answers may go. RFC 6749 4.1.2.1: what this refuses must never be redirected. */
    static AuthorizationRequest.Builder destination(Client client, Parameters parameters) {
        List<String> registered = client.browser().redirectUris().registered();
        Optional<String> given = parameters.optional("redirect_uri");
        // RFC 6749 3.1.2.3 lets a client with one leave it out. OpenID Connect and FAPI do not.
        boolean implied = registered.size() == 1
                && !parameters.words("scope").contains(SignIn.OPENID)
                && !client.protection().isFapi2();
        String named = given.orElseGet(() -> implied ? registered.get(0) : parameters.required("redirect_uri"));
        String uri = client.browser()
                .redirectUris()
                .resolve(named)
                .orElseThrow(
                        () -> invalid("redirect_uri", "This redirect_uri is not registered for the client: " + named));
        String mode = parameters.orEmpty("response_mode");
        // Even its errors go where a client that may have this type looks for them.
        boolean hasTokens = parameters.all("response_type").stream()
                .flatMap(text -> ResponseType.parse(text).stream())
                .anyMatch(type ->
                        type.hasTokens() && client.browser().responseTypes().contains(type));
        return AuthorizationRequest.newBuilder()
                .setClientId(client.id())
                .setRedirectUri(uri)
                .setRedirectUriGiven(given.isPresent())
                .setState(limited(parameters, "state", MAX_STATE))
                .setUiLocales(Texts.askedIn(parameters))
                .setFormPost(mode.matches("form_post(\\.jwt)?"))
                .setFragment(mode.matches("fragment(\\.jwt)?") || hasTokens)
                .setSignedResponse(mode.matches("((query|fragment|form_post)\\.)?jwt"))
                // Already here, so that an error too can reach a hidden frame.
                .addAllPrompts(parameters.all("prompt").contains("none") ? List.of("none") : List.of());
    }

    /** Checks the rest, and adds it to the {@link #destination}. */
    CompletableFuture<AuthorizationRequest> complete(
            AuthorizationRequest.Builder asked, Client client, Parameters parameters, Request request) {
        ResponseType type = responseType(client, parameters.withoutRepeats());
        Access access = RequestedAccess.ofSignIn(request.realm(), client, parameters);
        FrontChannelTokens.check(type, access.scopes(), parameters);
        asked.setResponseType(type.hasTokens() ? type.toString() : "")
                .addAllScopes(access.scopes())
                .addAllResources(access.audience().resources())
                .setLoginCheck(isLoginCheck(parameters))
                .setCodeChallenge(isLoginCheck(parameters) || !type.code() ? "" : challenge(client, parameters))
                .setDpopKey(matching(parameters, "dpop_jkt", SHA_256))
                .setNonce(limited(parameters, "nonce", MAX_TEXT))
                .setLoginHint(limited(parameters, "login_hint", MAX_TEXT))
                .addAllAcrValues(acrValues(parameters))
                .clearPrompts()
                .addAllPrompts(prompts(parameters))
                .setTerms(AuthorizationDetails.askedIn(parameters, request.realm(), client)
                        .toTerms());
        // OpenID Connect Core 5.4: without an access token there is no userinfo, so the ID token has the claims.
        if (!type.code() && !type.token()) {
            asked.getTermsBuilder().addAllIdTokenClaims(request.realm().signIn().claimsOf(access.scopes()));
        }
        ClaimsParameter.addTo(asked, parameters, request.realm(), client);
        parameters
                .optional("max_age")
                .ifPresent(
                        given -> asked.setMaxAgeSeconds(Long.parseLong(matching(parameters, "max_age", "\\d{1,10}"))));
        return parameters
                .optional("id_token_hint")
                .map(hint -> idTokens.read(hint, request)
                        .thenApply(read -> asked.setExpectedUser(userOf(read, client, request.realm()))
                                .build()))
                .orElseGet(() -> completedFuture(asked.build()));
    }

    private static String userOf(Optional<IdTokens.IdToken> hint, Client client, Realm realm) {
        Grant grant = hint.orElseThrow(
                        () -> invalid("id_token_hint", "The id_token_hint is not one of this realm's ID tokens."))
                .grant();
        // Whether the answer is a code would tell two sectors that they mean the same user.
        if (!realm.knownClient(grant.getClientId())
                .flatMap(other -> other.oidc().sector())
                .equals(client.oidc().sector())) {
            throw invalid("id_token_hint", "The id_token_hint is from a client that has other subjects than this one.");
        }
        return grant.getUser();
    }

    private static ResponseType responseType(Client client, Parameters parameters) {
        Set<ResponseType> listed = client.browser().responseTypes();
        ResponseType type = isLoginCheck(parameters)
                ? ResponseType.CODE
                : ResponseType.parse(parameters.required("response_type"))
                        .filter(listed::contains)
                        .orElseThrow(() -> ErrorCode.UNSUPPORTED_RESPONSE_TYPE.because(
                                "response_type",
                                "The response_type must be "
                                        + listed.stream()
                                                .map(ResponseType::toString)
                                                .sorted()
                                                .collect(Collectors.joining(" or "))
                                        + "."));
        matching(parameters, "response_mode", "(query|fragment|form_post)(\\.jwt)?|jwt");
        if (type.code()) {
            TokenEndpoint.require(client, GrantType.AUTHORIZATION_CODE);
        }
        return type;
    }

    // ForgeRock's OIDC client asks so whether its user is still signed in.
    private static boolean isLoginCheck(Parameters parameters) {
        return parameters.orEmpty("response_type").equals("none")
                && parameters.orEmpty("prompt").equals("none");
    }

    // RFC 9700 2.1.1.
    private static String challenge(Client client, Parameters parameters) {
        String challenge = matching(parameters, "code_challenge", SHA_256);
        String method = parameters.orEmpty("code_challenge_method");
        // An OpenID Connect client may use a nonce instead.
        boolean unprotectedStranger =
                client.isStranger() && parameters.optional("nonce").isEmpty();
        if (challenge.isEmpty()
                && (client.isPublic()
                        || client.protection().requirePkce()
                        || unprotectedStranger
                        || !method.isEmpty())) {
            throw invalid("code_challenge_missing", "The code_challenge is missing. This client must use PKCE.");
        }
        if (!challenge.isEmpty() && !method.equals("S256")) {
            throw invalid("code_challenge_method", "The code_challenge_method must be S256.");
        }
        return challenge;
    }

    // OpenID Connect Core 3.1.2.1.
    private static List<String> prompts(Parameters parameters) {
        List<String> prompts = parameters.words("prompt");
        if (!PROMPTS.containsAll(prompts) || (prompts.contains("none") && prompts.size() > 1)) {
            throw invalid("prompt", "The prompt must be none, or any of login, consent and select_account.");
        }
        return prompts;
    }

    // Cut and not refused, since an app may have been sending any to a release that ignored them.
    private static List<String> acrValues(Parameters parameters) {
        return parameters.words("acr_values").stream()
                .filter(value -> value.matches("[!-~]{1,100}"))
                .limit(MAX_ACR_VALUES)
                .toList();
    }

    private static String matching(Parameters parameters, String name, String pattern) {
        String value = parameters.orEmpty(name);
        if (!value.isEmpty() && !value.matches(pattern)) {
            throw invalid("malformed_parameter", "The parameter " + name + " has a value that is not supported.");
        }
        return value;
    }

    private static String limited(Parameters parameters, String name, int limit) {
        String value = parameters.orEmpty(name);
        if (value.getBytes(UTF_8).length > limit) {
            throw invalid("parameter_too_long", "The parameter " + name + " exceeds the limit of " + limit + " bytes.");
        }
        return value;
    }

    private static Refusal invalid(String reason, String description) {
        return ErrorCode.INVALID_REQUEST.because(reason, description);
    }
}

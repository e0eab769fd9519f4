package dev.jeton.gateway.oauth.hybrid;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.oauth.grant.GrantRequest;
import dev.jeton.gateway.oauth.grant.Issuer;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.ResponseType;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Audience;
import dev.jeton.gateway.token.format.Binding;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.MintedToken;
import dev.jeton.gateway.token.identity.IdTokens;
import dev.jeton.gateway.token.identity.Recipient;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.AuthorizationRequest;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** Makes the tokens that an authorization response has beside its code, or instead of one. Never a refresh token. Thread-safe. */
public record FrontChannelTokens(Issuer issuer, IdTokens idTokens, Fetcher fetcher) {
    /** What such tokens' {@code grant_type} says. No client lists it: its response types decide. */
    public static final GrantType IMPLICIT = new GrantType("implicit", "implicit", GrantType.Clients.ANY);

    /** The parameters of an authorization response, and the tokens among them that the log must be told of. */
    public record Made(Map<String, String> parameters, List<Token> tokens) {}

    /** Refuses a request for tokens that leaves out what they need. */
    public static void check(ResponseType type, List<String> scopes, Parameters parameters) {
        if (type.hasTokens() && parameters.orEmpty("response_mode").startsWith("query")) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "malformed_parameter",
                    "Tokens cannot go into a query. Use the response_mode fragment or form_post.");
        }
        if (type.idToken() && !scopes.contains(SignIn.OPENID)) {
            throw ErrorCode.INVALID_REQUEST.because("response_type", "An id_token needs the scope openid.");
        }
        // Nothing else ties it to the browser that asked (Core 3.2.2.1 and 3.3.2.11).
        if (type.idToken()) {
            parameters.required("nonce");
        }
    }

    /** They share the code's grant, so that its replay ends them too. */
    public CompletableFuture<Made> beside(
            Optional<MintedToken> code, Grant grant, AuthorizationRequest asked, Client client, Request request) {
        ResponseType type = ResponseType.of(asked);
        Made made = new Made(new LinkedHashMap<>(), new ArrayList<>());
        code.ifPresent(minted -> add(made, "code", minted));
        if (!type.hasTokens()) {
            return completedFuture(made);
        }
        Access access = new Access(asked.getScopesList(), Audience.of(asked.getResourcesList()));
        GrantRequest asGrant = new GrantRequest(
                request, client, Parameters.of(Map.of()), IMPLICIT, Optional.empty(), new Binding.Bearer(), Map.of());
        return issuer.prepare(asGrant, grant, access)
                .thenCombine(
                        Recipient.of(client.oidc().idTokenEncryption(), client, fetcher), (issuance, recipient) -> {
                            if (type.token()) {
                                addAccessToken(made, issuer.accessToken(issuance, access));
                            } else if (!type.code()) {
                                // Nobody sees this one. With it the grant is stored, so that it can be listed and
                                // revoked.
                                made.tokens()
                                        .add(issuer.accessToken(issuance, access)
                                                .token());
                            }
                            if (type.idToken()) {
                                String signed = idTokens.issue(
                                        issuance, Optional.of(asked.getNonce()), companionsIn(made, asked));
                                made.parameters()
                                        .put(
                                                "id_token",
                                                recipient
                                                        .map(to -> to.encryptJwt(signed))
                                                        .orElse(signed));
                            }
                            return made;
                        });
    }

    // RFC 6749 4.2.2.
    private static void addAccessToken(Made made, MintedToken minted) {
        Token token = minted.token();
        add(made, "access_token", minted);
        made.parameters().put("token_type", Claims.typeOf(token));
        made.parameters()
                .put("expires_in", Long.toString(Claims.seconds(token.getExpiresAtMs() - token.getIssuedAtMs())));
        made.parameters().put("scope", String.join(" ", token.getScopesList()));
    }

    private static void add(Made made, String name, MintedToken minted) {
        made.parameters().put(name, minted.text());
        made.tokens().add(minted.token());
    }

    private static Map<String, String> companionsIn(Made made, AuthorizationRequest asked) {
        Map<String, String> companions = new TreeMap<>(Map.of(
                "c_hash",
                made.parameters().getOrDefault("code", ""),
                "at_hash",
                made.parameters().getOrDefault("access_token", ""),
                "s_hash",
                asked.getState()));
        companions.values().removeIf(String::isEmpty);
        return companions;
    }
}

package dev.jeton.gateway.browser.upstream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.browser.login.Freshness;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.token.format.References;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.state.id.Base64Url;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Jeton as the client of a company's own OpenID provider: the code flow, with PKCE and a nonce. */
public final class UpstreamProvider {
    static final String UNUSABLE = "upstream_unusable";

    /** Some providers refuse a longer query. */
    private static final int MAX_QUERY = 1_800;

    private final Fetcher fetcher;
    private final References references;

    public UpstreamProvider(Fetcher fetcher, References references) {
        this.fetcher = fetcher;
        this.references = references;
    }

    /** {@code anew} has the provider ask who the user is, even if it knows. */
    CompletableFuture<Response> redirect(Flow flow, UpstreamState state, boolean anew, Request request) {
        Upstream upstream = upstreamOf(flow, request);
        AuthorizationRequest asked = flow.getAuthorization();
        Map<String, String> parameters = new LinkedHashMap<>();
        parameters.put("response_type", "code");
        parameters.put("client_id", upstream.clientId());
        parameters.put("redirect_uri", request.realm().url(callbackOf(upstream)));
        parameters.put("scope", String.join(" ", upstream.scopes()));
        parameters.put("state", state.whole());
        parameters.put("nonce", flow.getNonce());
        parameters.put("code_challenge", Base64Url.encode(FastHash.sha256(verifierOf(flow))));
        parameters.put("code_challenge_method", "S256");
        parameters.put("login_hint", asked.getLoginHint());
        parameters.put("acr_values", String.join(" ", asked.getAcrValuesList()));
        parameters.put("ui_locales", flow.getUiLocales());
        Freshness freshness = new Freshness(asked);
        parameters.put("prompt", freshness.asksForLoginPage() || anew ? "login" : "");
        // Also beside prompt=login, since only max_age obliges a provider to say when the user signed in.
        freshness.maxAge().ifPresent(most -> parameters.put("max_age", String.valueOf(most.toSeconds())));
        parameters.values().removeIf(String::isEmpty);
        return UpstreamMetadata.of(upstream, fetcher)
                .thenApply(metadata -> withinLimit(metadata.authorizationEndpoint(), parameters, state, request));
    }

    private static Response withinLimit(
            URI endpoint, Map<String, String> parameters, UpstreamState state, Request request) {
        int room = MAX_QUERY
                - (endpoint.getRawQuery() == null ? 0 : endpoint.getRawQuery().length() + 1);
        if (Parameters.encode(parameters).length() <= room) {
            return Response.redirect(endpoint.toString(), parameters);
        }
        parameters.put("state", state.name());
        if (Parameters.encode(parameters).length() > room) {
            parameters.keySet().removeAll(List.of("login_hint", "ui_locales"));
        }
        return state.parkIn(Response.redirect(endpoint.toString(), parameters), request);
    }

    CompletableFuture<UpstreamUser> identify(Flow flow, Parameters answer, Request request) {
        Upstream upstream = upstreamOf(flow, request);
        // RFC 9700 4.4.2.2: or one provider could have the user sent to another, and be given that one's code.
        if (!request.path().replaceFirst("/$", "").endsWith("/" + callbackOf(upstream))) {
            throw unusable("the answer has come to another provider's redirect URI");
        }
        return UpstreamMetadata.of(upstream, fetcher)
                .thenCompose(metadata -> redeem(codeIn(answer, metadata), flow, metadata, request)
                        .thenCompose(tokens -> checkedIdToken(tokens, flow, metadata, request)
                                .thenCompose(idToken -> userInfo(tokens, metadata)
                                        .thenApply(info -> UpstreamUser.admit(upstream, idToken, info, request.nowMs())
                                                .freshFor(flow, upstream, idToken, request.nowMs())))));
    }

    private static String codeIn(Parameters answer, UpstreamMetadata metadata) {
        // RFC 9207 2.4.
        Optional<String> issuer = answer.optional("iss");
        if (issuer.filter(named -> !named.equals(metadata.issuer())).isPresent()) {
            throw unusable("its answer names another issuer");
        }
        Optional<String> error = answer.optional("error");
        if (error.isPresent()) {
            throw ErrorCode.ACCESS_DENIED
                    .because("upstream_refused", metadata.upstream().name() + " did not sign you in.")
                    .withDetail("The upstream provider answered "
                            + (error.get().matches("\\w{1,64}") ? error.get() : "with an error") + ".");
        }
        if (issuer.isEmpty() && metadata.namesIssuerInAnswers()) {
            throw unusable("its answer names no issuer, though its metadata promises that");
        }
        return answer.required("code");
    }

    private CompletableFuture<Map<String, Object>> redeem(
            String code, Flow flow, UpstreamMetadata metadata, Request request) {
        Upstream upstream = metadata.upstream();
        Map<String, String> form = new HashMap<>(Map.of(
                "grant_type",
                "authorization_code",
                "code",
                code,
                "redirect_uri",
                request.realm().url(callbackOf(upstream)),
                "code_verifier",
                verifierOf(flow)));
        HttpRequest.Builder post = HttpRequest.newBuilder(metadata.endpoint("token_endpoint"))
                .header("Content-Type", "application/x-www-form-urlencoded");
        if (metadata.takesBasic()) {
            String pair = URLEncoder.encode(upstream.clientId(), UTF_8) + ":"
                    + URLEncoder.encode(upstream.clientSecret(), UTF_8);
            post.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
        } else {
            form.putAll(Map.of("client_id", upstream.clientId(), "client_secret", upstream.clientSecret()));
        }
        return fetcher.send(post.POST(HttpRequest.BodyPublishers.ofString(Parameters.encode(form))));
    }

    // OpenID Connect Core 3.1.3.7.
    private CompletableFuture<ForeignJwt> checkedIdToken(
            Map<String, Object> tokens, Flow flow, UpstreamMetadata metadata, Request request) {
        Upstream upstream = metadata.upstream();
        ForeignJwt idToken = ForeignJwt.parseFetched(String.valueOf(tokens.get("id_token")))
                .orElseThrow(() -> unusable("it gave no signed ID token"));
        List<String> audiences = idToken.claims().getAudience();
        boolean forJeton = audiences.contains(upstream.clientId())
                && (idToken.text("azp").isEmpty()
                        ? audiences.size() == 1
                        : idToken.text("azp").equals(upstream.clientId()));
        if (!forJeton
                || !idToken.text("iss").equals(metadata.issuer())
                || !idToken.text("nonce").equals(flow.getNonce())
                || !idToken.isCurrentAt(request.nowMs())) {
            throw unusable("its ID token has the wrong issuer, audience, nonce or times");
        }
        return idToken.isSignedByOneOf(new PublicKeys.At(metadata.endpoint("jwks_uri")), fetcher)
                .thenApply(signed -> {
                    if (!signed) {
                        throw unusable("its ID token has a bad signature");
                    }
                    return idToken;
                });
    }

    private CompletableFuture<Map<String, Object>> userInfo(Map<String, Object> tokens, UpstreamMetadata metadata) {
        return metadata.optionalEndpoint("userinfo_endpoint")
                .filter(url -> tokens.get("access_token") instanceof String token && token.matches("[!-~]+"))
                .map(url -> fetcher.send(
                        HttpRequest.newBuilder(url).header("Authorization", "Bearer " + tokens.get("access_token"))))
                .orElse(completedFuture(Map.of()))
                // The ID token has said who the user is. Fetcher has logged why the rest is missing.
                .exceptionally(failure -> Map.of());
    }

    // The PKCE verifier is derived from the flow, so that any gateway can take the callback.
    private String verifierOf(Flow flow) {
        return Base64Url.encode(references.deriveKey("upstream-verifier" + flow.getUpstream(), flow.getNonce()));
    }

    private static String callbackOf(Upstream upstream) {
        return PageRoutes.UPSTREAM_CALLBACK + (upstream.id().isEmpty() ? "" : "/" + upstream.id());
    }

    static Upstream upstreamOf(Flow flow, Request request) {
        return request.realm().signIn().upstreams().stream()
                .filter(provider -> provider.id().equals(flow.getUpstream()))
                .findFirst()
                .orElseThrow(() ->
                        ErrorCode.INVALID_REQUEST.because("no_upstream", "This realm has no such upstream provider."));
    }

    static Refusal unusable(String why) {
        return ErrorCode.ACCESS_DENIED
                .because(UNUSABLE, "Your identity provider's answer could not be accepted.")
                .withDetail("The upstream provider cannot be used: " + why + ".");
    }
}

package dev.jeton.gateway.login;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.credential.FastHash;
import dev.jeton.gateway.http.ErrorCode;
import dev.jeton.gateway.http.Parameters;
import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.outbound.Fetcher;
import dev.jeton.gateway.outbound.ForeignJwt;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.token.References;
import dev.jeton.schemas.internal.AuthorizationRequest;
import dev.jeton.schemas.internal.Flow;
import dev.jeton.state.id.Base64Url;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jeton as the client of a company's own OpenID provider: the code flow, with PKCE and a nonce. */
public final class UpstreamProvider {
    public static final String CALLBACK_ROUTE = "login/callback";

    private static final Logger LOG = LoggerFactory.getLogger(UpstreamProvider.class);
    private static final int MAX_NAME = 240;

    record Identity(String name, long authTimeMs, Map<String, Object> claims) {}

    private final Fetcher fetcher;
    private final References references;

    public UpstreamProvider(Fetcher fetcher, References references) {
        this.fetcher = fetcher;
        this.references = references;
    }

    CompletableFuture<Response> redirect(Flow flow, String state, Request request) {
        Upstream upstream = upstreamOf(request);
        AuthorizationRequest asked = flow.getAuthorization();
        Map<String, String> parameters = new LinkedHashMap<>();
        parameters.put("response_type", "code");
        parameters.put("client_id", upstream.clientId());
        parameters.put("redirect_uri", request.realm().url(CALLBACK_ROUTE));
        parameters.put("scope", String.join(" ", upstream.scopes()));
        parameters.put("state", state);
        parameters.put("nonce", flow.getNonce());
        parameters.put("code_challenge", Base64Url.encode(FastHash.sha256(verifierOf(flow))));
        parameters.put("code_challenge_method", "S256");
        parameters.put("login_hint", asked.getLoginHint());
        parameters.put("prompt", asked.getPromptsList().contains("login") || Logins.hadLogin(request) ? "login" : "");
        parameters.put("max_age", asked.hasMaxAgeSeconds() ? String.valueOf(asked.getMaxAgeSeconds()) : "");
        parameters.values().removeIf(String::isEmpty);
        return UpstreamMetadata.of(upstream, fetcher)
                .thenApply(metadata ->
                        Response.redirect(metadata.authorizationEndpoint().toString(), parameters));
    }

    CompletableFuture<Identity> identify(Flow flow, Parameters answer, Request request) {
        Upstream upstream = upstreamOf(request);
        // RFC 9207 2.4.
        if (!answer.optional("iss").orElse(upstream.issuer()).equals(upstream.issuer())) {
            throw unusable("its answer names another issuer");
        }
        if (answer.optional("error").isPresent()) {
            throw ErrorCode.ACCESS_DENIED.because("upstream_refused", upstream.name() + " did not sign you in.");
        }
        return UpstreamMetadata.of(upstream, fetcher)
                .thenCompose(metadata -> redeem(answer.required("code"), flow, metadata, request)
                        .thenCompose(tokens -> checkedIdToken(tokens, flow, metadata, request)
                                .thenCompose(idToken -> userInfo(tokens, metadata)
                                        .thenApply(info -> identityOf(idToken, info, request)))));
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
                request.realm().url(CALLBACK_ROUTE),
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
        ForeignJwt idToken = ForeignJwt.parse(String.valueOf(tokens.get("id_token")))
                .orElseThrow(() -> unusable("it gave no signed ID token"));
        List<String> audiences = idToken.claims().getAudience();
        boolean forJeton = audiences.contains(upstream.clientId())
                && (idToken.text("azp").isEmpty()
                        ? audiences.size() == 1
                        : idToken.text("azp").equals(upstream.clientId()));
        if (!forJeton
                || !idToken.text("iss").equals(upstream.issuer())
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
                .orElse(completedFuture(Map.of()));
    }

    private static Identity identityOf(ForeignJwt idToken, Map<String, Object> userInfo, Request request) {
        // OpenID Connect Core 5.3.2.
        if (!userInfo.isEmpty() && !idToken.text("sub").equals(userInfo.get("sub"))) {
            throw unusable("its userinfo is about another user");
        }
        Map<String, Object> claims = new HashMap<>(userInfo);
        claims.putAll(idToken.claims().toJSONObject());
        String claim = upstreamOf(request).usernameClaim();
        if (!(claims.get(claim) instanceof String name) || !name.matches("\\P{Cc}{1," + MAX_NAME + "}")) {
            throw unusable("it gave no usable claim " + claim);
        }
        // Or anyone could claim another's address there, and with it their account here.
        if (claim.equals("email") && !Boolean.TRUE.equals(claims.get("email_verified"))) {
            throw unusable("the user's email address is not verified");
        }
        long authTime = idToken.timeMs("auth_time");
        return new Identity(
                Upstream.USER_PREFIX + name,
                authTime > 0 ? Math.min(authTime, request.nowMs()) : request.nowMs(),
                claims);
    }

    // Derived, so that any gateway can take the callback.
    private String verifierOf(Flow flow) {
        return Base64Url.encode(references.deriveKey("upstream-verifier", flow.getNonce()));
    }

    private static Upstream upstreamOf(Request request) {
        return Optional.ofNullable(request.realm().signIn().upstream())
                .orElseThrow(
                        () -> ErrorCode.INVALID_REQUEST.because("no_upstream", "This realm has no upstream provider."));
    }

    static Refusal unusable(String why) {
        LOG.warn("A login at an upstream provider failed: {}.", why);
        return ErrorCode.ACCESS_DENIED.because(
                "upstream_unusable", "Your identity provider's answer could not be accepted.");
    }
}

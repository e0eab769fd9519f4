package dev.jeton.gateway.oauth.discovery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.browser.page.Texts;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.oauth.GrantTable;
import dev.jeton.gateway.oauth.code.PushedRequests;
import dev.jeton.gateway.oauth.device.DeviceCodeEndpoint;
import dev.jeton.gateway.oauth.feed.FeedEndpoint;
import dev.jeton.gateway.oauth.grant.TokenEndpoint;
import dev.jeton.gateway.oauth.introspection.IntrospectionEndpoint;
import dev.jeton.gateway.oauth.jwtbearer.IdentityAssertionGrant;
import dev.jeton.gateway.oauth.oidc.UserInfoEndpoint;
import dev.jeton.gateway.oauth.registration.RegistrationEndpoint;
import dev.jeton.gateway.oauth.revocation.RevocationEndpoint;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.http.Response;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The realm's metadata (RFC 8414 and OpenID Connect Discovery). It lists only what works. */
public final class DiscoveryEndpoint implements Endpoint {
    public static final String ROUTE = ".well-known/openid-configuration";
    public static final String OAUTH_ROUTE = ".well-known/oauth-authorization-server";

    private static final List<String> CONFIDENTIAL =
            List.of("client_secret_basic", "client_secret_post", "private_key_jwt");
    private static final List<String> ANY_CLIENT =
            Stream.concat(CONFIDENTIAL.stream(), Stream.of("none")).toList();
    private static final List<String> ASYMMETRIC =
            JwtStyle.ASYMMETRIC.stream().map(JWSAlgorithm::getName).toList();

    @Override
    public CompletableFuture<Response> handle(Request request) {
        Realm realm = request.realm();
        List<String> signing = List.of(realm.signIn().idTokenAlgorithm().getName());
        Map<String, List<String>> scopeClaims = new TreeMap<>(realm.signIn().scopeClaims());
        scopeClaims.put(SignIn.OPENID, List.of("sub", "iss", "auth_time", "sid"));
        Map<String, Object> metadata = new LinkedHashMap<>();
        metadata.put("issuer", realm.issuer());
        metadata.put("authorization_endpoint", realm.url(PageRoutes.AUTHORIZE));
        metadata.put("pushed_authorization_request_endpoint", realm.url(PushedRequests.ROUTE));
        metadata.put("device_authorization_endpoint", realm.url(DeviceCodeEndpoint.ROUTE));
        addClientEndpoint(metadata, "token_endpoint", realm.url(TokenEndpoint.ROUTE), ANY_CLIENT);
        addClientEndpoint(metadata, "revocation_endpoint", realm.url(RevocationEndpoint.ROUTE), ANY_CLIENT);
        addClientEndpoint(metadata, "introspection_endpoint", realm.url(IntrospectionEndpoint.ROUTE), CONFIDENTIAL);
        metadata.put("userinfo_endpoint", realm.url(UserInfoEndpoint.ROUTE));
        metadata.put("end_session_endpoint", realm.url(PageRoutes.LOGOUT));
        metadata.put("jeton_revocations_endpoint", realm.url(FeedEndpoint.ROUTE));
        Set<String> scopes = new TreeSet<>(scopeClaims.keySet());
        addWaysForStrangers(metadata, scopes, realm);
        metadata.put("jwks_uri", realm.url(JwksEndpoint.ROUTE));
        metadata.put(
                "grant_types_supported",
                GrantTable.types().stream().map(GrantType::value).toList());
        metadata.put("response_types_supported", List.of("code"));
        metadata.put("response_modes_supported", List.of("query", "fragment", "form_post"));
        metadata.put("code_challenge_methods_supported", List.of("S256"));
        metadata.put("prompt_values_supported", List.of("none", "login", "consent", "select_account"));
        metadata.put("scopes_supported", scopes);
        metadata.put(
                "claims_supported",
                scopeClaims.values().stream().flatMap(List::stream).distinct().toList());
        addWaysToSignIn(metadata, realm);
        metadata.put("subject_types_supported", List.of("public"));
        metadata.put("id_token_signing_alg_values_supported", signing);
        metadata.put("introspection_signing_alg_values_supported", signing);
        metadata.put("dpop_signing_alg_values_supported", ASYMMETRIC);
        metadata.put("authorization_response_iss_parameter_supported", true);
        Stream.of("claims", "request", "request_uri")
                .forEach(name -> metadata.put(name + "_parameter_supported", false));
        return completedFuture(Response.json(metadata).cacheableFor(Duration.ofMinutes(5)));
    }

    private static void addWaysToSignIn(Map<String, Object> metadata, Realm realm) {

        List<String> acrValues = realm.signIn().upstreams().stream()
                .flatMap(provider -> provider.acrValues().stream())
                .distinct()
                .toList();
        if (!acrValues.isEmpty()) {
            metadata.put("acr_values_supported", acrValues);
        }
        metadata.put("authorization_grant_profiles_supported", List.of(IdentityAssertionGrant.PROFILE));
        metadata.put("ui_locales_supported", Texts.languagesOf(realm.signIn().branding()));
    }

    private static void addWaysForStrangers(Map<String, Object> metadata, Set<String> scopes, Realm realm) {
        Optional.ofNullable(realm.clientPolicy().registration()).ifPresent(registration -> {
            metadata.put("registration_endpoint", realm.url(RegistrationEndpoint.ROUTE));
            scopes.addAll(registration.allowance().scopes());
        });
        Optional.ofNullable(realm.clientPolicy().documents()).ifPresent(documents -> {
            metadata.put("client_id_metadata_document_supported", true);
            scopes.addAll(documents.allowance().scopes());
        });
    }

    private static void addClientEndpoint(Map<String, Object> metadata, String name, String url, List<String> methods) {
        metadata.put(name, url);
        metadata.put(name + "_auth_methods_supported", methods);
        metadata.put(name + "_auth_signing_alg_values_supported", ASYMMETRIC);
    }
}

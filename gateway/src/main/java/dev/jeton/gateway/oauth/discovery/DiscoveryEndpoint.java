package dev.jeton.gateway.oauth.discovery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.nimbusds.jose.Algorithm;
import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.browser.page.Texts;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.oauth.GrantTable;
import dev.jeton.gateway.oauth.ciba.BackchannelEndpoint;
import dev.jeton.gateway.oauth.ciba.CibaGrant;
import dev.jeton.gateway.oauth.code.PushedRequests;
import dev.jeton.gateway.oauth.device.DeviceCodeEndpoint;
import dev.jeton.gateway.oauth.feed.FeedEndpoint;
import dev.jeton.gateway.oauth.grant.TokenEndpoint;
import dev.jeton.gateway.oauth.hybrid.FrontChannelTokens;
import dev.jeton.gateway.oauth.introspection.IntrospectionEndpoint;
import dev.jeton.gateway.oauth.jwtbearer.IdentityAssertionGrant;
import dev.jeton.gateway.oauth.oidc.UserInfoEndpoint;
import dev.jeton.gateway.oauth.registration.RegistrationEndpoint;
import dev.jeton.gateway.oauth.revocation.GlobalRevocationEndpoint;
import dev.jeton.gateway.oauth.revocation.RevocationEndpoint;
import dev.jeton.gateway.realm.Encryption;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.ResponseType;
import dev.jeton.gateway.realm.SecurityProfile;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.http.Response;
import java.time.Duration;
import java.util.ArrayList;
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

    private static final Set<String> FOR_BROWSERS = Set.of("authorization_endpoint", "end_session_endpoint");

    @Override
    public CompletableFuture<Response> handle(Request request) {
        Realm realm = request.realm();
        Map<String, List<String>> scopeClaims = new TreeMap<>(realm.signIn().scopeClaims());
        scopeClaims.put(SignIn.OPENID, List.of("sub", "iss", "auth_time", "sid"));
        Map<String, Object> metadata = new LinkedHashMap<>();
        metadata.put("issuer", realm.issuer());
        metadata.put("authorization_endpoint", realm.url(PageRoutes.AUTHORIZE));
        metadata.put("pushed_authorization_request_endpoint", realm.url(PushedRequests.ROUTE));
        metadata.put("device_authorization_endpoint", realm.url(DeviceCodeEndpoint.ROUTE));
        addClientEndpoints(metadata, realm);
        metadata.put("userinfo_endpoint", realm.url(UserInfoEndpoint.ROUTE));
        metadata.put("end_session_endpoint", realm.url(PageRoutes.LOGOUT));
        metadata.put("backchannel_logout_supported", true);
        metadata.put("backchannel_logout_session_supported", true);
        metadata.put("global_token_revocation_endpoint", realm.url(GlobalRevocationEndpoint.ROUTE));
        metadata.put("jeton_revocations_endpoint", realm.url(FeedEndpoint.ROUTE));
        Set<String> scopes = new TreeSet<>(scopeClaims.keySet());
        addWaysForStrangers(metadata, scopes, realm);
        metadata.put("jwks_uri", realm.url(JwksEndpoint.ROUTE));
        addFlows(metadata, realm);

        metadata.put(
                "response_modes_supported",
                List.of("query", "fragment", "form_post", "jwt", "query.jwt", "fragment.jwt", "form_post.jwt"));
        metadata.put("code_challenge_methods_supported", List.of("S256"));
        metadata.put("prompt_values_supported", List.of("none", "login", "consent", "select_account"));
        metadata.put("scopes_supported", scopes);
        metadata.put(
                "claims_supported",
                scopeClaims.values().stream().flatMap(List::stream).distinct().toList());
        addWaysToSignIn(metadata, realm);
        metadata.put("subject_types_supported", List.of("public", "pairwise"));
        addSignedAndEncrypted(metadata, realm);
        metadata.put(
                "dpop_signing_alg_values_supported", namesOf(realm.profile().algorithms()));
        metadata.put("require_pushed_authorization_requests", isFapi2(realm));
        addMutualTls(metadata, request.settings());
        metadata.put("authorization_response_iss_parameter_supported", true);
        addWaysToAsk(metadata, realm);
        return completedFuture(Response.json(metadata).cacheableFor(Duration.ofMinutes(5)));
    }

    private static void addSignedAndEncrypted(Map<String, Object> metadata, Realm realm) {
        List<String> signing = namesOf(realm.profilesInUse().stream()
                .map(profile -> profile.signingIn(realm))
                .distinct()
                .toList());
        Stream.of("id_token", "introspection", "userinfo", "authorization")
                .forEach(what -> metadata.put(what + "_signing_alg_values_supported", signing));
        for (String what : List.of("id_token", "userinfo")) {
            metadata.put(what + "_encryption_alg_values_supported", namesOf(Encryption.ALGORITHMS));
            metadata.put(what + "_encryption_enc_values_supported", namesOf(Encryption.METHODS));
        }
    }

    private static void addFlows(Map<String, Object> metadata, Realm realm) {
        Set<String> responseTypes = new TreeSet<>(Set.of(ResponseType.CODE.toString()));
        realm.fileClients()
                .values()
                .forEach(
                        client -> client.browser().responseTypes().forEach(type -> responseTypes.add(type.toString())));
        List<GrantType> grantTypes = new ArrayList<>(GrantTable.types());
        if (responseTypes.size() > 1) {
            grantTypes.add(FrontChannelTokens.IMPLICIT);
        }
        if (isFapi2(realm)) {
            grantTypes.remove(GrantType.PASSWORD);
        }
        if (realm.signIn().backchannel() == null) {
            grantTypes.remove(CibaGrant.TYPE);
        } else {
            metadata.put("backchannel_authentication_endpoint", realm.url(BackchannelEndpoint.ROUTE));
            metadata.put("backchannel_token_delivery_modes_supported", List.of("poll", "ping"));
            metadata.put(
                    "backchannel_authentication_request_signing_alg_values_supported",
                    namesOf(realm.profile().algorithms()));
            metadata.put("backchannel_user_code_parameter_supported", false);
        }
        metadata.put(
                "grant_types_supported",
                grantTypes.stream().map(GrantType::value).toList());
        metadata.put("response_types_supported", responseTypes);
    }

    private static void addWaysToAsk(Map<String, Object> metadata, Realm realm) {
        metadata.put("request_parameter_supported", true);
        metadata.put("request_uri_parameter_supported", true);
        metadata.put("require_request_uri_registration", true);
        metadata.put(
                "request_object_signing_alg_values_supported",
                namesOf(realm.profile().algorithms()));
        metadata.put(
                "claims_parameter_supported",
                realm.clientPolicy().defaults().oidc().claimsParameter());
        if (!realm.clientPolicy().detailsTypes().isEmpty()) {
            metadata.put(
                    "authorization_details_types_supported",
                    realm.clientPolicy().detailsTypes().keySet());
        }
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

    private static void addClientEndpoints(Map<String, Object> metadata, Realm realm) {
        List<String> confidential =
                new ArrayList<>(isFapi2(realm) ? List.of() : List.of("client_secret_basic", "client_secret_post"));
        confidential.addAll(List.of("private_key_jwt", "self_signed_tls_client_auth"));
        if (!realm.clientPolicy().authorities().isEmpty()) {
            confidential.add("tls_client_auth");
        }
        List<String> any = isFapi2(realm)
                ? confidential
                : Stream.concat(confidential.stream(), Stream.of("none")).toList();
        addClientEndpoint(metadata, "token_endpoint", realm, TokenEndpoint.ROUTE, any);
        addClientEndpoint(metadata, "revocation_endpoint", realm, RevocationEndpoint.ROUTE, any);
        addClientEndpoint(metadata, "introspection_endpoint", realm, IntrospectionEndpoint.ROUTE, confidential);
    }

    private static void addClientEndpoint(
            Map<String, Object> metadata, String name, Realm realm, String route, List<String> methods) {
        metadata.put(name, realm.url(route));
        metadata.put(name + "_auth_methods_supported", methods);
        metadata.put(
                name + "_auth_signing_alg_values_supported",
                namesOf(realm.profile().algorithms()));
    }

    // RFC 8705 3.3 and 5.
    private static void addMutualTls(Map<String, Object> metadata, Settings settings) {
        metadata.put("tls_client_certificate_bound_access_tokens", true);
        settings.mutualTls().url().ifPresent(alias -> {
            Map<String, String> aliases = new LinkedHashMap<>();
            metadata.forEach((name, url) -> {
                if (name.endsWith("_endpoint") && !FOR_BROWSERS.contains(name)) {
                    aliases.put(
                            name,
                            alias
                                    + url.toString()
                                            .substring(settings.publicUrl()
                                                    .toString()
                                                    .length()));
                }
            });
            metadata.put("mtls_endpoint_aliases", aliases);
        });
    }

    private static boolean isFapi2(Realm realm) {
        return realm.profile() == SecurityProfile.FAPI2;
    }

    private static List<String> namesOf(List<? extends Algorithm> algorithms) {
        return algorithms.stream().map(Algorithm::getName).toList();
    }
}

package dev.jeton.gateway.admin.am;

import dev.jeton.gateway.config.ClientJson;
import dev.jeton.gateway.oauth.device.DeviceGrant;
import dev.jeton.gateway.realm.GrantType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** An AM client in Jeton's keys, with each setting that was lost on the way. Where the two differ, it gets the stricter. */
public final class AmTranslation {
    private static final Set<String> SECRET_METHODS = Set.of("client_secret_basic", "client_secret_post");
    private static final List<GrantType> CARRIED = List.of(
            GrantType.AUTHORIZATION_CODE,
            GrantType.REFRESH_TOKEN,
            GrantType.CLIENT_CREDENTIALS,
            GrantType.PASSWORD,
            DeviceGrant.TYPE);
    private static final String ADVANCED = "advancedOAuth2Config";
    private static final long LONGEST_GRACE_SECONDS = 120;

    private final AmClient am;
    private final Map<String, Object> client = new LinkedHashMap<>();
    private final List<Loss> losses = new ArrayList<>();

    public AmTranslation(AmClient am) {
        this.am = am;
        client.put("clientId", am.id());
        am.text("clientName").map(AmTranslation::lastPart).ifPresent(name -> client.put("name", name));
        readCredentials();
        readProtections();
        readGrantTypes();
        readScopes();
        readBrowserSettings();
        readTokenSettings();
        boolean active = am.text("status").orElse("Active").strip().equalsIgnoreCase("Active");
        am.unread().forEach((field, value) -> OtherFields.weigh(field, value).ifPresent(losses::add));
        am.inheritedUnseen()
                .forEach(field -> lose(
                        field, Loss.Weight.WEAKENS, "it comes from an agent group, and the export lacks its value"));
        client.put("disabled", !active || has(Loss.Weight.WEAKENS));
    }

    /** What the admin API would take for it. */
    public Map<String, Object> client() {
        return Collections.unmodifiableMap(client);
    }

    public List<Loss> losses() {
        return List.copyOf(losses);
    }

    public boolean has(Loss.Weight weight) {
        return losses.stream().anyMatch(loss -> loss.weight() == weight);
    }

    private void readCredentials() {
        // AM's own default, so that a missing field never makes a client public.
        boolean isPublic = am.text("clientType").orElse("Confidential").strip().equalsIgnoreCase("Public");
        String method = am.text("tokenEndpointAuthMethod")
                .orElse("client_secret_basic")
                .strip()
                .toLowerCase(Locale.ROOT);
        Optional<String> secret = am.text("userpassword");
        am.take("userpassword-encrypted");
        Map<String, Object> keys = takeKeys();
        if (method.equals("private_key_jwt")) {
            useKeys(keys);
            return;
        }
        if (method.endsWith("tls_client_auth")) {
            useCertificate(method, keys);
            return;
        }
        if (!keys.isEmpty()) {
            lose(
                    keys.containsKey("jwks") ? "jwkSet" : "jwksUri",
                    Loss.Weight.HARMLESS,
                    "the client does not authenticate with its keys. For request objects, add them with privateKeyJwt: false");
        }
        if (!SECRET_METHODS.contains(method) && !method.equals("none")) {
            lose("tokenEndpointAuthMethod", Loss.Weight.FATAL, "Jeton does not support " + method);
        } else if (isPublic) {
            client.put("public", true);
        } else {
            secret.ifPresentOrElse(
                    text -> client.put("secret", text),
                    () -> lose(
                            "userpassword",
                            Loss.Weight.HARMLESS,
                            "the export has no readable secret, so the client gets a new one"));
        }
    }

    // AM keeps both, and uses the one that publicKeyLocation names.
    private Map<String, Object> takeKeys() {
        Optional<Map<String, Object>> inline = am.take("jwkSet").map(set -> Map.of("jwks", set));
        Optional<Map<String, Object>> byUrl = am.text("jwksUri").map(url -> Map.of("jwksUri", url));
        Optional<Map<String, Object>> used =
                switch (am.text("publicKeyLocation").orElse("").toLowerCase(Locale.ROOT)) {
                    case "jwks" -> inline;
                    case "jwks_uri" -> byUrl;
                    case "" -> byUrl.or(() -> inline);
                    default -> Optional.empty();
                };
        return used.orElse(Map.of());
    }

    private void useKeys(Map<String, Object> keys) {
        if (keys.isEmpty()) {
            lose("publicKeyLocation", Loss.Weight.FATAL, "its way to authenticate needs a jwkSet or a jwksUri");
        }
        client.putAll(keys);
    }

    private void useCertificate(String method, Map<String, Object> keys) {
        if (method.startsWith("self_signed")) {
            useKeys(keys);
            client.put("tlsClientAuth", Map.of("selfSigned", true));
            return;
        }
        am.text("mTLSSubjectDN")
                .ifPresentOrElse(
                        name -> {
                            client.put("tlsClientAuth", Map.of("subjectDn", name));
                            lose(
                                    "tokenEndpointAuthMethod",
                                    Loss.Weight.HARMLESS,
                                    "its certificate's CA must be in the realm's clientCaFile");
                        },
                        () -> lose("mTLSSubjectDN", Loss.Weight.FATAL, "tls_client_auth needs it"));
    }

    private void readProtections() {
        am.flag("mTLSCertificateBoundAccessTokens")
                .filter(on -> on)
                .ifPresent(on -> client.put("certificateBoundTokens", true));
        if (isOnAtProvider("codeVerifierEnforced")) {
            client.put("requirePkce", true);
        }
        if (am.text("subjectType").filter("pairwise"::equalsIgnoreCase).isPresent()) {
            client.put("subjectType", "pairwise");
            lose(
                    "subjectType",
                    Loss.Weight.WEAKENS,
                    "its users get other pairwise subjects than at AM, so it would take them for new ones");
        }
    }

    private void readGrantTypes() {
        List<String> responseTypes = am.texts("responseTypes");
        Set<GrantType> kept = new LinkedHashSet<>();
        for (String given : am.texts("grantTypes")) {
            GrantType.find(given.strip(), CARRIED)
                    .filter(type -> type.usableBy() == GrantType.Clients.ANY || !client.containsKey("public"))
                    .ifPresentOrElse(
                            kept::add,
                            () -> lose("grantTypes", Loss.Weight.HARMLESS, given + " is left out" + adviceOn(given)));
        }
        if (!responseTypes.isEmpty() && !responseTypes.contains("code") && kept.remove(GrantType.AUTHORIZATION_CODE)) {
            lose("responseTypes", Loss.Weight.HARMLESS, "it lacks code, so authorization_code is left out");
        }
        if (kept.contains(GrantType.AUTHORIZATION_CODE)
                && responseTypes.stream().anyMatch(type -> type.startsWith("code "))) {
            lose(
                    "responseTypes",
                    Loss.Weight.HARMLESS,
                    "it gets code alone. If it needs a hybrid response, list that in responseTypes");
        }
        if (!overriddenOr("issueRefreshToken", "coreOAuth2Config") && kept.remove(GrantType.REFRESH_TOKEN)) {
            lose("issueRefreshToken", Loss.Weight.HARMLESS, "it is off, so refresh_token is left out");
        }
        keepWithinProvider(kept);
        client.put("grantTypes", kept.stream().map(GrantType::shortName).toList());
    }

    private void keepWithinProvider(Set<GrantType> kept) {
        if (am.ofProvider(ADVANCED, "grantTypes").orElse(null) instanceof List<?> offered) {
            for (GrantType type : List.copyOf(kept)) {
                if (!offered.contains(type.value()) && kept.remove(type)) {
                    lose(
                            "grantTypes",
                            Loss.Weight.HARMLESS,
                            type.value() + " is left out, since AM's provider had it off");
                }
            }
        }
    }

    private boolean isOnAtProvider(String field) {
        return am.ofProvider(ADVANCED, field)
                .filter(value -> String.valueOf(value).equalsIgnoreCase("true"))
                .isPresent();
    }

    private static String adviceOn(String grantType) {
        if (grantType.equals("implicit")) {
            return "; if it needs that, list its responseTypes";
        }
        if (grantType.endsWith(":ciba")) {
            return "; add it once the realm has a backchannel";
        }
        if (grantType.endsWith("jwt-bearer")) {
            return "; add it with assertionIssuers";
        }
        return grantType.endsWith("token-exchange") ? "; add it with tokenExchange" : "";
    }

    private void readScopes() {
        List<String> defaults = scopesIn("defaultScopes");
        client.put(
                "scopes",
                Stream.concat(scopesIn("scopes").stream(), defaults.stream())
                        .distinct()
                        .toList());
        client.put("defaultScopes", defaults);
        // AM's tokens are for their own client. Jeton's default would let it ask for any API's.
        client.put("resources", List.of());
    }

    private List<String> scopesIn(String field) {
        List<String> given = am.texts(field);
        if (given.stream().anyMatch(scope -> scope.contains("|"))) {
            lose(field, Loss.Weight.HARMLESS, "the scopes' descriptions are left out");
        }
        return accepted(
                field,
                "scopes",
                given.stream()
                        .map(scope -> scope.split("\\|", 2)[0].strip())
                        .distinct()
                        .toList());
    }

    private void readBrowserSettings() {
        List<String> redirects = accepted("redirectionUris", "redirectUris", am.texts("redirectionUris"));
        client.put("redirectUris", redirects);
        client.put(
                "postLogoutRedirectUris",
                accepted("postLogoutRedirectUri", "postLogoutRedirectUris", am.texts("postLogoutRedirectUri")));
        am.texts("backchannel_logout_uri").stream().findFirst().ifPresent(uri -> {
            if (ClientJson.accepts("backchannelLogoutUri", uri)) {
                client.put("backchannelLogoutUri", uri);
            } else {
                lose(
                        "backchannel_logout_uri",
                        Loss.Weight.WEAKENS,
                        "it is no https URL, so the client would not be told when a user signs out");
            }
        });
        client.put("allowedOrigins", accepted("javascriptOrigins", "allowedOrigins", am.texts("javascriptOrigins")));
        boolean maySkip = overriddenOr("clientsCanSkipConsent", "consent");
        client.put("skipConsent", am.flag("isConsentImplied").orElse(false) && maySkip);
        client.put(
                "requirePushedRequests",
                am.flag("require_pushed_authorization_requests").orElse(false)
                        || isOnAtProvider("requirePushedAuthorizationRequests"));
        boolean anyPort = am.flag("loopbackInterfaceRedirection").orElse(false);
        if (!anyPort
                && redirects.stream()
                        .anyMatch(uri -> uri.matches("(?i)http://(localhost|127\\.0\\.0\\.1|\\[::1]).*"))) {
            lose(
                    "loopbackInterfaceRedirection",
                    Loss.Weight.HARMLESS,
                    "a redirect to loopback may use any port, as RFC 8252 asks");
        }
    }

    private void readTokenSettings() {
        am.text("accessTokenLifetime")
                .filter(seconds -> !seconds.equals("0"))
                .ifPresent(seconds -> client.put("accessTokenLifetime", seconds));
        am.text("refreshTokenLifetime")
                .filter(seconds -> !seconds.equals("0"))
                .ifPresent(seconds -> client.put("refreshTokenLifetime", seconds.equals("-1") ? "never" : seconds));
        am.text("refreshTokenGracePeriod")
                .filter(seconds -> !seconds.equals("0"))
                .ifPresent(this::readGracePeriod);
        am.flag("statelessTokensEnabled")
                .ifPresent(stateless -> client.put("tokenStorage", stateless ? "client-side" : "server-side"));
        // Never turned off, where the realm has it on.
        am.flag("tokenEncryptionEnabled").filter(on -> on).ifPresent(on -> client.put("encryptTokens", true));
        am.flag("issueRefreshTokenOnRefreshedToken").ifPresent(rotate -> client.put("rotateRefreshTokens", rotate));
    }

    private void readGracePeriod(String seconds) {
        boolean tooLong = seconds.matches("\\d{1,18}") && Long.parseLong(seconds) > LONGEST_GRACE_SECONDS;
        if (tooLong) {
            lose("refreshTokenGracePeriod", Loss.Weight.HARMLESS, "it is cut to " + LONGEST_GRACE_SECONDS + " s");
        }
        client.put(
                "refreshGracePeriod",
                tooLong ? String.valueOf(LONGEST_GRACE_SECONDS) : seconds.replaceFirst("^-1$", "0"));
    }

    /** A switch that is the client's own, or else its provider's. It is on if the export has neither. */
    private boolean overriddenOr(String field, String providerSection) {
        return am.flag(field)
                .orElseGet(() -> !am.ofProvider(providerSection, field).equals(Optional.of(false)));
    }

    /** Those of a list's items that Jeton takes under this key. Leaving one out only ever lets the client do less. */
    private List<String> accepted(String field, String key, List<String> items) {
        return items.stream()
                .filter(item -> {
                    // AM matches a wildcard in a URI, and has no scope with a space in it.
                    boolean literal = key.equals("scopes") ? !item.contains(" ") : !item.contains("*");
                    boolean accepted = literal && ClientJson.accepts(key, item);
                    if (!accepted) {
                        lose(
                                field,
                                Loss.Weight.HARMLESS,
                                item + " is left out, since Jeton does not take it as one of " + key);
                    }
                    return accepted;
                })
                .toList();
    }

    private void lose(String field, Loss.Weight weight, String consequence) {
        losses.add(new Loss(field, weight, consequence));
    }

    // A name may have its language before it, as in en|Shop.
    private static String lastPart(String localised) {
        return localised.replaceFirst("^[a-z]{2}(_[A-Za-z]{2})?\\|", "");
    }
}

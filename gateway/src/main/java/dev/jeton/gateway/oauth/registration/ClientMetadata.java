package dev.jeton.gateway.oauth.registration;

import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.ClientRules;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.Json;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.ClientRecord;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What a client says of itself (RFC 7591 2), checked and with the defaults filled in. Members that Jeton does not know
 * are left out, as the RFC asks.
 */
public record ClientMetadata(Map<String, Object> members) {
    static final String REDIRECT_URIS = "redirect_uris";
    static final String AUTH_METHOD = "token_endpoint_auth_method";
    static final String NO_AUTH = "none";

    private static final String BY_KEY = SecurityMetadata.BY_ASSERTION;
    private static final String GRANT_TYPES = "grant_types";
    private static final String RESPONSE_TYPES = "response_types";
    private static final String CODE = GrantType.AUTHORIZATION_CODE.value();
    private static final int MAX_NAME = 200;
    private static final int MAX_BYTES = 5 << 10;

    /** For each member that is a setting, its key in the configuration. */
    private static final SortedMap<String, String> KEYS = new TreeMap<>(Map.ofEntries(
            Map.entry("client_name", "name"),
            Map.entry(REDIRECT_URIS, "redirectUris"),
            Map.entry("post_logout_redirect_uris", "postLogoutRedirectUris"),
            Map.entry(GRANT_TYPES, "grantTypes"),
            Map.entry("jwks", "jwks"),
            Map.entry("jwks_uri", "jwksUri"),
            Map.entry("request_uris", "requestUris"),
            Map.entry("request_object_signing_alg", "requestObjectAlgorithm"),
            Map.entry("subject_type", "subjectType"),
            Map.entry("dpop_bound_access_tokens", "requireDpop"),
            Map.entry("tls_client_certificate_bound_access_tokens", "certificateBoundTokens"),
            Map.entry("require_signed_request_object", "requireSignedRequests"),
            Map.entry("require_pushed_authorization_requests", "requirePushedRequests")));

    /** What differs between the ways in which a client can describe itself. The first method is the default. */
    enum Door {
        /** Open to anyone, so a user must be there. */
        OPEN_REGISTRATION(
                false,
                "client_secret_basic",
                "client_secret_post",
                BY_KEY,
                SecurityMetadata.BY_OWN_CERTIFICATE,
                NO_AUTH),
        AUTHORIZED_REGISTRATION(
                true,
                "client_secret_basic",
                "client_secret_post",
                BY_KEY,
                SecurityMetadata.BY_OWN_CERTIFICATE,
                NO_AUTH),
        /** A document is public, so it can hold no secret. */
        DOCUMENT(false, NO_AUTH, BY_KEY);

        private final boolean mayActForItself;
        private final String methods;

        Door(boolean mayActForItself, String... methods) {
            this.mayActForItself = mayActForItself;
            this.methods = String.join(" ", methods);
        }

        private List<String> methods() {
            return List.of(methods.split(" "));
        }

        private List<String> grantTypes() {
            return mayActForItself
                    ? List.of(CODE, GrantType.REFRESH_TOKEN.value(), GrantType.CLIENT_CREDENTIALS.value())
                    : List.of(CODE, GrantType.REFRESH_TOKEN.value());
        }
    }

    /** As the registry has kept it. */
    public static ClientMetadata of(ClientRecord registered) {
        return new ClientMetadata(
                Json.parseObject(registered.getSettings().getJson()).orElseThrow());
    }

    static ClientMetadata read(Map<String, Object> given, Door door, Realm realm) {
        MetadataFields fields = new MetadataFields(given);
        Map<String, Object> members = new LinkedHashMap<>();
        addGrants(fields, door, members);
        members.put(
                AUTH_METHOD,
                fields.oneOf(AUTH_METHOD, door.methods()).orElse(door.methods().get(0)));
        // Only a registration is held against that list.
        if (door == Door.DOCUMENT) {
            fields.refuseIfSet(SectorDocuments.MEMBER);
        }
        SecurityMetadata.read(fields, realm, members);
        addDescription(fields, members);
        fields.text("scope").ifPresent(scope -> members.put("scope", scope));
        if (Json.write(members).length > MAX_BYTES) {
            String largest = Collections.max(
                    members.keySet(),
                    Comparator.comparingInt(
                            name -> String.valueOf(members.get(name)).length()));
            throw MetadataFields.mistakeIn(largest, "with it, the metadata exceeds the limit of 5 KiB.");
        }
        return new ClientMetadata(Collections.unmodifiableMap(members));
    }

    // RFC 7591 2 lets a server replace values, and clients list whatever they could use. The answer says what is left.
    private static void addGrants(MetadataFields fields, Door door, Map<String, Object> members) {
        List<String> grants = fields.texts(GRANT_TYPES).orElse(List.of(CODE)).stream()
                .filter(door.grantTypes()::contains)
                .toList();
        if (grants.stream().allMatch(GrantType.REFRESH_TOKEN.value()::equals)) {
            throw MetadataFields.mistakeIn(
                    GRANT_TYPES, "such a client can have only " + String.join(", ", door.grantTypes()) + ".");
        }
        boolean signsIn = grants.contains(CODE);
        if (signsIn && !fields.texts(RESPONSE_TYPES).orElse(List.of("code")).contains("code")) {
            throw MetadataFields.mistakeIn(
                    RESPONSE_TYPES, "the grant type " + CODE + " needs code, and no other is supported.");
        }
        if (signsIn && fields.texts(REDIRECT_URIS).orElse(List.of()).isEmpty()) {
            throw MetadataFields.mistakeIn(REDIRECT_URIS, "the grant type " + CODE + " needs at least one.");
        }
        members.put(GRANT_TYPES, grants);
        members.put(RESPONSE_TYPES, signsIn ? List.of("code") : List.of());
        for (String name : List.of(REDIRECT_URIS, "post_logout_redirect_uris")) {
            fields.texts(name).ifPresent(uris -> {
                uris.forEach(uri -> StrangerUris.checkRedirect(name, uri));
                members.put(name, uris);
            });
        }
    }

    private static void addDescription(MetadataFields fields, Map<String, Object> members) {
        fields.text("client_name").filter(name -> !name.isBlank()).ifPresent(name -> {
            if (name.length() > MAX_NAME) {
                throw MetadataFields.mistakeIn("client_name", "it exceeds the limit of " + MAX_NAME + " characters.");
            }
            members.put("client_name", name);
        });
        fields.oneOf("application_type", List.of("web", "native"))
                .ifPresent(type -> members.put("application_type", type));
        for (String name : List.of("client_uri", "logo_uri", "policy_uri", "tos_uri")) {
            fields.webUrl(name).ifPresent(url -> members.put(name, url));
        }
        for (String name : List.of("software_id", "software_version")) {
            fields.text(name).ifPresent(text -> members.put(name, text));
        }
        fields.texts("contacts").ifPresent(contacts -> members.put("contacts", contacts));
    }

    /** Without the scopes that the realm does not allow, of which some must be left. */
    ClientMetadata within(ClientPolicy.Allowance allowance) {
        if (scopes().isEmpty()) {
            return this;
        }
        List<String> left =
                scopes().get().stream().filter(allowance.scopes()::contains).toList();
        if (left.isEmpty()) {
            throw MetadataFields.mistakeIn(
                    "scope", "the realm allows such a client only: " + String.join(" ", allowance.scopes()));
        }
        Map<String, Object> narrowed = new LinkedHashMap<>(members);
        narrowed.put("scope", String.join(" ", left));
        return new ClientMetadata(narrowed);
    }

    private Optional<List<String>> scopes() {
        return Optional.ofNullable((String) members.get("scope"))
                .filter(scope -> !scope.isBlank())
                .map(scope -> Stream.of(scope.strip().split(" ++")).distinct().toList());
    }

    boolean isPublic() {
        return NO_AUTH.equals(members.get(AUTH_METHOD));
    }

    boolean needsSecret() {
        return !isPublic() && !SecurityMetadata.authenticatesByKey(members);
    }

    String name() {
        return String.valueOf(members.getOrDefault("client_name", ""));
    }

    /** In the keys of the configuration. Without a {@code scope} it has no {@code scopes}, and may have all that the realm allows. */
    public Map<String, Object> settings() {
        Map<String, Object> settings = new LinkedHashMap<>();
        KEYS.forEach(
                (name, key) -> Optional.ofNullable(members.get(name)).ifPresent(value -> settings.put(key, value)));
        scopes().ifPresent(scopes -> {
            settings.put("scopes", scopes);
            settings.put("defaultScopes", scopes);
        });
        SecurityMetadata.addSettings(members, settings);
        return settings;
    }

    /** The client that this describes, with no more than the realm allows at present. */
    public Client toClient(
            String id,
            List<Credential> secrets,
            Client.Origin origin,
            ClientPolicy.Allowance allowance,
            Realm realm,
            ClientRules rules) {
        Map<String, Object> settings = settings();
        settings.putIfAbsent("scopes", List.copyOf(allowance.scopes()));
        try {
            return rules.read(id, settings, secrets, realm).asStranger(origin, allowance, realm.clientPolicy());
        } catch (Refusal wrong) {
            String[] keyAndFlaw = wrong.description().split(": ", 2);
            String key = keyAndFlaw[0].split("\\.", 2)[0];
            String name = KEYS.entrySet().stream()
                    .filter(entry -> entry.getValue().equals(key))
                    .map(Map.Entry::getKey)
                    .findFirst()
                    .or(() -> SecurityMetadata.memberOf(key))
                    .orElse(key.matches("scopes|defaultScopes") ? "scope" : AUTH_METHOD);
            throw MetadataFields.mistakeIn(name, keyAndFlaw[keyAndFlaw.length - 1]);
        }
    }
}

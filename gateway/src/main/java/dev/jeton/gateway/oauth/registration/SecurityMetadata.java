package dev.jeton.gateway.oauth.registration;

import com.nimbusds.jose.Algorithm;
import dev.jeton.gateway.realm.Encryption;
import dev.jeton.gateway.realm.Realm;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** The members of a client's metadata that ask for a protection: keys, bindings, signatures, encryption and pairwise subjects. */
final class SecurityMetadata {
    static final String BY_ASSERTION = "private_key_jwt";
    static final String BY_OWN_CERTIFICATE = "self_signed_tls_client_auth";

    private static final List<String> UNSUPPORTED = List.of(
            "authorization_encrypted_response_alg",
            "request_object_encryption_alg",
            "default_max_age",
            "default_acr_values");
    private static final List<String> FLAGS = List.of(
            "dpop_bound_access_tokens",
            "tls_client_certificate_bound_access_tokens",
            "require_pushed_authorization_requests",
            "require_signed_request_object");
    private static final Map<String, String> ENCRYPTED =
            new TreeMap<>(Map.of("id_token", "idTokenEncryption", "userinfo", "userinfoEncryption"));

    private SecurityMetadata() {}

    /** The members must have the client's way to authenticate already. */
    static void read(MetadataFields fields, Realm realm, Map<String, Object> members) {
        UNSUPPORTED.forEach(fields::refuseIfSet);
        FLAGS.stream().filter(fields::flag).forEach(name -> members.put(name, true));
        BiConsumer<String, List<? extends Algorithm>> choice = (name, algorithms) -> fields.oneOf(
                        name, algorithms.stream().map(Algorithm::getName).toList())
                .ifPresent(given -> members.put(name, given));
        Stream.of("id_token", "userinfo", "authorization")
                .forEach(what -> choice.accept(
                        what + "_signed_response_alg", List.of(realm.profile().signingIn(realm))));
        choice.accept("request_object_signing_alg", realm.profile().algorithms());
        for (String what : ENCRYPTED.keySet()) {
            choice.accept(what + "_encrypted_response_alg", Encryption.ALGORITHMS);
            choice.accept(what + "_encrypted_response_enc", Encryption.METHODS);
            if (members.containsKey(what + "_encrypted_response_enc")
                    && !members.containsKey(what + "_encrypted_response_alg")) {
                throw MetadataFields.mistakeIn(
                        what + "_encrypted_response_alg", "it is missing, and nothing is encrypted without it.");
            }
        }
        fields.oneOf("subject_type", List.of("public", "pairwise"))
                .ifPresent(type -> members.put("subject_type", type));
        fields.text(SectorDocuments.MEMBER).ifPresent(url -> {
            StrangerUris.checkFetchable(SectorDocuments.MEMBER, url, realm.clientPolicy());
            members.put(SectorDocuments.MEMBER, url);
        });
        fields.texts("request_uris").ifPresent(uris -> {
            uris.forEach(
                    uri -> StrangerUris.checkFetchable("request_uris", uri.split("#", 2)[0], realm.clientPolicy()));
            members.put("request_uris", uris);
        });
        readKeys(fields, realm, members);
    }

    private static void readKeys(MetadataFields fields, Realm realm, Map<String, Object> members) {
        Optional<Object> keys = Optional.ofNullable(fields.given().get("jwks"));
        Optional<String> url = fields.text("jwks_uri");
        if (keys.isPresent() && url.isPresent()) {
            throw MetadataFields.mistakeIn("jwks_uri", "there is a jwks too. Keep one of them.");
        }
        url.ifPresent(text -> StrangerUris.checkFetchable("jwks_uri", text, realm.clientPolicy()));
        Object method = members.get(ClientMetadata.AUTH_METHOD);
        if (authenticatesByKey(members) && keys.isEmpty() && url.isEmpty()) {
            throw MetadataFields.mistakeIn("jwks", method + " needs jwks or jwks_uri.");
        }
        // A public client's keys would prove nothing.
        if (!ClientMetadata.NO_AUTH.equals(method)) {
            keys.ifPresent(set -> members.put("jwks", set));
            url.ifPresent(text -> members.put("jwks_uri", text));
        }
    }

    static boolean authenticatesByKey(Map<String, Object> members) {
        return Stream.of(BY_ASSERTION, BY_OWN_CERTIFICATE)
                .anyMatch(method -> method.equals(members.get(ClientMetadata.AUTH_METHOD)));
    }

    /** Adds the settings that are not simply a member under another name. */
    static void addSettings(Map<String, Object> members, Map<String, Object> settings) {
        if (BY_OWN_CERTIFICATE.equals(members.get(ClientMetadata.AUTH_METHOD))) {
            settings.put("tlsClientAuth", Map.of("selfSigned", true));
        } else if (!authenticatesByKey(members) && (members.containsKey("jwks") || members.containsKey("jwks_uri"))) {
            // Its keys must not become a second way in.
            settings.put("privateKeyJwt", false);
        }
        if (members.containsKey("userinfo_signed_response_alg")) {
            settings.put("signUserinfo", true);
        }
        // It could read its users' real names in a JWT.
        if ("pairwise".equals(members.get("subject_type"))) {
            settings.put("tokenStorage", "server-side");
            if (members.get(SectorDocuments.MEMBER) instanceof String url) {
                settings.put("sectorIdentifier", SectorDocuments.sectorOf(url));
            }
        }
        ENCRYPTED.forEach((what, key) -> Optional.ofNullable(members.get(what + "_encrypted_response_alg"))
                .ifPresent(algorithm -> settings.put(
                        key,
                        Map.of(
                                "algorithm",
                                algorithm,
                                "method",
                                members.getOrDefault(
                                        what + "_encrypted_response_enc",
                                        Encryption.METHODS.get(0).getName())))));
    }

    /** The member behind one of those settings. */
    static Optional<String> memberOf(String key) {
        return ENCRYPTED.entrySet().stream()
                .filter(entry -> entry.getValue().equals(key))
                .map(entry -> entry.getKey() + "_encrypted_response_alg")
                .findFirst();
    }
}

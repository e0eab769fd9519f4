package dev.jeton.gateway.admin.clients;

import dev.jeton.gateway.config.ClientCautions;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.oauth.registration.ClientMetadata;
import dev.jeton.gateway.realm.AllowedResources;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Protection;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.registry.StoredClient;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.http.Json;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.ClientOrigin;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.state.id.Base64Url;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A client as the admin API and the command line show it. It never has a hash, and has a secret only when that is new.
 *
 * @param revision changes whenever the client does, and not when it is merely used
 */
public record ClientView(Map<String, Object> json, String revision) {
    static ClientView of(ClientRecord record, Optional<Realm> configured, long nowMs) {
        boolean stranger = RegistryClients.isStranger(record);
        Map<String, Object> json = start(record.getClientId(), stranger ? "registration" : "admin");
        json.put("disabled", record.getStatus().getDisabled());
        json.put("public", record.getSettings().getIsPublic());
        json.put("hasSecret", !record.getSecrets().getHash().isEmpty());
        json.putAll(RegistryClients.settingsOf(record));
        RegistryClients.previousAt(nowMs, record.getSecrets()).stream()
                .findFirst()
                .ifPresent(previous -> json.put("previousSecretExpires", EventJson.time(previous.getValidUntilMs())));
        if (record.getSecrets().getPreviousUsedAtMs() > 0) {
            json.put(
                    "previousSecretLastUsed", EventJson.time(record.getSecrets().getPreviousUsedAtMs()));
        }
        json.put("created", EventJson.time(record.getCreated().getTimeMs()));
        json.put("updated", EventJson.time(record.getLastChange().getStamp().getTimeMs()));
        if (!record.getLastChange().getActor().isEmpty()) {
            json.put("updatedBy", record.getLastChange().getActor());
        }
        if (stranger) {
            json.put("metadata", ClientMetadata.of(record).members());
        }
        configured.ifPresent(realm -> addStanding(json, record, realm, nowMs));
        return new ClientView(json, revisionOf(record));
    }

    // What only the realm's configuration can tell.
    private static void addStanding(Map<String, Object> json, ClientRecord record, Realm realm, long nowMs) {
        ClientPolicy.Registration policy = realm.clientPolicy().registration();
        if (policy != null
                && record.getOrigin() == ClientOrigin.OPEN_REGISTRATION
                && !record.getStatus().getDisabled()) {
            json.put("expires", EventJson.time(StoredClient.expiresAtMs(record, policy)));
        }
        try {
            List<String> warnings = ClientCautions.allOf(RegistryClients.of(record, realm, nowMs), realm);
            if (!warnings.isEmpty()) {
                json.put("warnings", warnings);
            }
        } catch (Refusal unusable) {
            json.put("problem", unusable.description());
        }
    }

    /** A client of the configuration, with the main settings that are in force for it. */
    static ClientView of(Client client) {
        Map<String, Object> json = start(client.id(), "file");
        json.put("disabled", false);
        json.put("public", client.isPublic());
        json.put("hasSecret", !client.secrets().isEmpty());
        json.put("name", client.browser().name());
        json.put(
                "grantTypes",
                client.grantTypes().stream().map(GrantType::shortName).toList());
        json.put("scopes", List.copyOf(client.scopes()));
        json.put("defaultScopes", client.defaultScopes());
        if (client.resources() instanceof AllowedResources.Listed listed) {
            json.put("resources", listed.resources().stream().sorted().toList());
        }
        json.put("redirectUris", client.browser().redirectUris().registered());
        json.put(
                "postLogoutRedirectUris",
                client.browser().postLogoutRedirectUris().registered());
        json.put(
                "allowedOrigins",
                client.browser().allowedOrigins().stream().sorted().toList());
        client.browser().backchannelLogoutUri().ifPresent(uri -> json.put("backchannelLogoutUri", uri.toString()));
        json.put("skipConsent", client.browser().skipConsent());
        json.put("requirePushedRequests", client.browser().requirePushedRequests());
        json.put("requireDpop", client.protection().constraint() == Protection.SenderConstraint.DPOP);
        json.put("certificateBoundTokens", client.protection().constraint() == Protection.SenderConstraint.CERTIFICATE);
        json.put("securityProfile", client.protection().profile().name().toLowerCase(Locale.ROOT));
        json.put("tokenStorage", client.tokens().form());
        json.put("accessTokenLifetime", client.tokens().accessLifetime().toSeconds());
        json.put(
                "refreshTokenLifetime",
                Optional.ofNullable(client.tokens().refresh().lifetime())
                        .<Object>map(Duration::toSeconds)
                        .orElse("never"));
        return new ClientView(json, digest(Json.text(json)));
    }

    /** A client of a configuration that is not at hand. */
    static ClientView ofListed(String id) {
        return new ClientView(start(id, "file"), digest(id));
    }

    static String revisionOf(ClientRecord record) {
        return digest(Stream.of(
                        record.getCreated(),
                        record.getSettings().getStamp(),
                        record.getSecrets().getStamp(),
                        record.getStatus().getStamp())
                .map(stamp -> Long.toString(stamp.getNonce()))
                .collect(Collectors.joining(" ")));
    }

    ClientView withSecret(String secret) {
        Map<String, Object> shown = new LinkedHashMap<>(json);
        shown.put("secret", secret);
        return new ClientView(shown, revision);
    }

    private static Map<String, Object> start(String id, String source) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("clientId", id);
        json.put("source", source);
        return json;
    }

    private static String digest(String text) {
        return Base64Url.encode(Arrays.copyOf(FastHash.sha256(text), 12));
    }

    /** Never the secret. */
    @Override
    public String toString() {
        return revision;
    }
}

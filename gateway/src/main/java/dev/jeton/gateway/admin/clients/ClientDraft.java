package dev.jeton.gateway.admin.clients;

import dev.jeton.gateway.config.ClientJson;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.SizeReport;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Json;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.ClientSettings;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/**
 * Works out what an administrator's request makes of a client, and refuses what is not valid. It writes nothing.
 *
 * @param given the hash of a secret that the administrator has chosen
 * @param spareSecret the one to use if the client turns out to need a new one
 */
record ClientDraft(ClientSpec spec, Optional<Credential> given, String spareSecret) {
    /**
     * @param before the client as it is, or for a new one, a record with only its id
     * @param patch whether the settings that the request leaves out stay
     */
    ClientRecord.Builder applyTo(ClientRecord before, boolean patch, Realm realm, long nowMs) {
        ClientRecord.Builder after = before.toBuilder();
        spec.disabled().ifPresent(disabled -> after.getStatusBuilder().setDisabled(disabled));
        Map<String, Object> current = before.hasSettings() ? RegistryClients.settingsOf(before) : Map.of();
        Map<String, Object> settings = spec.appliedTo(patch ? current : Map.of());
        boolean isPublic = spec.isPublic().orElse(before.getSettings().getIsPublic());
        boolean hadSecret = !before.getSecrets().getHash().isEmpty();
        boolean hasKeys = ClientJson.hasKeyAuth(settings)
                || (settings.get("workloads") instanceof List<?> rules && !rules.isEmpty());
        // Not checked again, so that a client which has become invalid can still be disabled.
        if (before.hasSettings() && isSame(settings, current) && keepsCredentials(before, hadSecret, hasKeys)) {
            return after;
        }
        if (RegistryClients.isStranger(before)) {
            throw ErrorCode.CONFLICT.because(
                    "self_registered",
                    "This client has registered itself, and only it can change its settings. You can disable or delete it.");
        }
        if (isPublic && before.hasSettings() && !before.getSettings().getIsPublic()) {
            // Its refresh tokens would then work for whoever has one.
            throw ClientSpec.mistakeIn("public", "a confidential client cannot become public. Create a new one.");
        }
        setSecret(after, isPublic, hasKeys, hadSecret);
        after.getSettingsBuilder().setJson(Json.text(settings)).setIsPublic(isPublic);
        summarise(after.getSettingsBuilder(), checked(after.build(), realm, nowMs), settings);
        return after;
    }

    /** Whether the client has ended up with the spare secret, which must then be shown. */
    boolean gaveSecretTo(ClientRecord after) {
        return after.getSecrets().getHash().equals(FastHash.of(spareSecret).encoded());
    }

    private boolean keepsCredentials(ClientRecord before, boolean hadSecret, boolean hasKeys) {
        boolean wasPublic = before.getSettings().getIsPublic();
        return given.isEmpty()
                && spec.isPublic().orElse(wasPublic) == wasPublic
                && spec.hasSecret().orElse(hadSecret) == hadSecret
                && (wasPublic || hadSecret || hasKeys);
    }

    private void setSecret(ClientRecord.Builder client, boolean isPublic, boolean hasKeys, boolean hadSecret) {
        if (isPublic && (hasKeys || given.isPresent() || spec.hasSecret().orElse(false))) {
            throw ClientSpec.mistakeIn("public", "a public client can have no secret, keys or workloads.");
        }
        // A client that has no keys needs a secret, even where an answer that said otherwise is sent back.
        boolean wanted = !isPublic && (!hasKeys || spec.hasSecret().orElse(hadSecret));
        if (given.isPresent() || (wanted && !hadSecret)) {
            client.getSecretsBuilder()
                    .clearPrevious()
                    .clearPreviousUsedAtMs()
                    .setHash(given.orElseGet(() -> FastHash.of(spareSecret)).encoded());
        } else if (!wanted && hadSecret) {
            client.getSecretsBuilder().clearHash().clearPrevious().clearPreviousUsedAtMs();
        }
    }

    private static Client checked(ClientRecord record, Realm realm, long nowMs) {
        Client client = RegistryClients.of(record, realm, nowMs);
        if (SizeReport.isUnusable(realm, client, nowMs)) {
            throw ClientSpec.mistakeIn(
                    "tokenClaims",
                    "with its claims and scopes, a token could exceed 16 KiB. Use fewer, or tokenStorage: server-side.");
        }
        return client;
    }

    private static void summarise(ClientSettings.Builder summary, Client client, Map<String, Object> settings) {
        summary.setName(settings.containsKey("name") ? client.browser().name() : "")
                .setFapi2(client.protection().isFapi2())
                .setTakesBackchannelLogout(
                        client.browser().backchannelLogoutUri().isPresent())
                .clearAllowedOrigins()
                .addAllAllowedOrigins(new TreeSet<>(client.browser().allowedOrigins()))
                .setAccessLifetimeMs(
                        settings.containsKey("accessTokenLifetime")
                                ? client.tokens().accessLifetime().toMillis()
                                : 0)
                .setRefreshLifetimeMs(
                        settings.containsKey("refreshTokenLifetime")
                                ? client.tokens().refresh().lifetimeMs()
                                : 0);
    }

    // As JSON, since a number has several classes.
    private static boolean isSame(Map<String, Object> one, Map<String, Object> other) {
        return Json.parseObject(Json.text(one)).equals(Json.parseObject(Json.text(other)));
    }

    /** Never the secret. */
    @Override
    public String toString() {
        return "a client's draft";
    }
}

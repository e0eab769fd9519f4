package dev.jeton.gateway.oauth.registration;

import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.http.Json;
import dev.jeton.http.Parameters;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.ClientSecrets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A client's registration, with the credentials that a request has shown or been given. The registry has only their hashes.
 *
 * @param secret present only when it is new
 */
record Registered(String id, ClientMetadata metadata, String registrationToken, Optional<String> secret) {
    /** What the registry is to hold, on top of what it has. */
    ClientRecord.Builder applyTo(ClientRecord.Builder record) {
        record.getSettingsBuilder()
                .setJson(Json.text(metadata.members()))
                .setIsPublic(metadata.isPublic())
                .setName(metadata.name());
        ClientSecrets.Builder secrets = record.getSecretsBuilder()
                .setRegistrationTokenHash(FastHash.of(registrationToken).encoded());
        secret.ifPresent(text -> secrets.setHash(FastHash.of(text).encoded()));
        if (!metadata.needsSecret()) {
            secrets.clearHash().clearPrevious();
        }
        return record;
    }

    /** RFC 7591 3.2.1, and RFC 7592 3. */
    Response toResponse(int status, ClientRecord record, Realm realm) {
        Map<String, Object> answer = new LinkedHashMap<>();
        answer.put("client_id", id);
        answer.put("client_id_issued_at", Claims.seconds(record.getCreated().getTimeMs()));
        secret.ifPresent(text -> answer.put("client_secret", text));
        if (metadata.needsSecret()) {
            answer.put("client_secret_expires_at", 0);
        }
        answer.put("registration_access_token", registrationToken);
        answer.put(
                "registration_client_uri",
                Parameters.addTo(realm.url(RegistrationEndpoint.ROUTE), Map.of("client_id", id)));
        answer.putAll(metadata.members());
        return Response.json(status, answer);
    }

    /** Never a credential. */
    @Override
    public String toString() {
        return id;
    }
}

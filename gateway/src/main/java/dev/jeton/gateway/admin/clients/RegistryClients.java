package dev.jeton.gateway.admin.clients;

import dev.jeton.gateway.config.ClientJson;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.oauth.registration.ClientMetadata;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.ClientRules;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.Json;
import dev.jeton.schemas.internal.ClientOrigin;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.ClientSecrets;
import dev.jeton.schemas.internal.PreviousSecret;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Makes the {@link Client} that a record of the registry describes, as its realm is configured now. */
final class RegistryClients {
    static final ClientRules RULES = new ClientJson();

    private RegistryClients() {}

    static boolean isStranger(ClientRecord record) {
        return record.getOrigin() != ClientOrigin.CLIENT_ORIGIN_UNSPECIFIED;
    }

    /** In the keys of the configuration. */
    static Map<String, Object> settingsOf(ClientRecord record) {
        return isStranger(record)
                ? ClientMetadata.of(record).settings()
                : Json.parseObject(record.getSettings().getJson()).orElseThrow();
    }

    /** Throws a {@link Refusal} that says why, if the client cannot be served. */
    static Client of(ClientRecord record, Realm realm, long nowMs) {
        String id = record.getClientId();
        if (realm.jwt().subjectFormat() == JwtStyle.SubjectFormat.PLAIN
                && realm.users().containsKey(id)) {
            throw ClientSpec.mistakeIn(
                    "clientId",
                    "a user has this name too, and with subjectFormat: plain each could pose as the other.");
        }
        List<Credential> secrets = secretsOf(record.getSecrets(), nowMs);
        Client client = isStranger(record)
                ? ClientMetadata.of(record)
                        .toClient(id, secrets, Client.Origin.REGISTRATION, allowanceIn(realm), realm, RULES)
                : RULES.read(id, settingsOf(record), secrets, realm);
        // Two regions can each take away the credential that the other has kept.
        if (client.isPublic() && !record.getSettings().getIsPublic()) {
            throw ClientSpec.mistakeIn(
                    "hasSecret", "the client has neither a secret nor keys. Give it one, or set public: true.");
        }
        return client;
    }

    /** The previous secrets that still work, newest first. */
    static List<PreviousSecret> previousAt(long nowMs, ClientSecrets secrets) {
        return secrets.getPreviousList().stream()
                .filter(previous -> previous.getValidUntilMs() > nowMs)
                .toList();
    }

    private static List<Credential> secretsOf(ClientSecrets secrets, long nowMs) {
        List<Credential> all = new ArrayList<>(1);
        if (!secrets.getHash().isEmpty()) {
            all.add(Credential.parse(secrets.getHash()));
            previousAt(nowMs, secrets).forEach(previous -> all.add(Credential.parse(previous.getHash())));
        }
        return List.copyOf(all);
    }

    private static ClientPolicy.Allowance allowanceIn(Realm realm) {
        return Optional.ofNullable(realm.clientPolicy().registration())
                .map(ClientPolicy.Registration::allowance)
                .orElseThrow(() -> ClientSpec.mistakeIn(
                        "registration", "the client has registered itself, which the realm no longer allows."));
    }
}

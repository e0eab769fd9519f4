package dev.jeton.gateway.config;

import dev.jeton.gateway.oauth.ciba.CibaGrant;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.KeyAuth;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.ResponseType;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.schemas.events.Storage;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What an operator should hear about a client that is valid by itself. Each is under the key that it is about. */
public final class ClientCautions {
    private ClientCautions() {}

    /** Both kinds, as sentences that start with their key. */
    public static List<String> allOf(Client client, Realm realm) {
        return Stream.of(unmetNeeds(client, realm), risks(client))
                .flatMap(cautions -> cautions.entrySet().stream())
                .map(caution -> caution.getKey() + ": " + caution.getValue())
                .toList();
    }

    /** What it needs of its realm, and does not find there. In the file, that is a mistake. */
    static Map<String, String> unmetNeeds(Client client, Realm realm) {
        Map<String, String> needs = new TreeMap<>();
        if (client.keyAuth() instanceof KeyAuth.NamedCertificate
                && realm.clientPolicy().authorities().isEmpty()) {
            needs.put(
                    KeyAuthReader.TLS,
                    "anyone can make a certificate with this name. Give the realm a clientCaFile, with the CAs that may.");
        }
        if (client.may(CibaGrant.TYPE) && realm.signIn().backchannel() == null) {
            needs.put("grantTypes", "ciba needs a way to reach users. Give the realm a backchannel.");
        }
        client.detailsTypes().stream()
                .filter(type -> !realm.clientPolicy().detailsTypes().containsKey(type))
                .sorted()
                .findFirst()
                .ifPresent(type -> needs.put(
                        DetailsReader.CLIENT_KEY,
                        "the realm does not define '" + type + "'. Add it under " + DetailsReader.REALM_KEY + "."));
        return needs;
    }

    static Map<String, String> risks(Client client) {
        Map<String, String> risks = new TreeMap<>();
        TokenPolicy tokens = client.tokens();
        if (client.oidc().sector().isPresent()
                && tokens.storage() == Storage.CLIENT_SIDE
                && tokens.envelope() == TokenPolicy.Envelope.NONE) {
            risks.put(
                    "subjectType",
                    "the client can read the user's real name in its access and refresh tokens. Set encryptTokens: true, or tokenStorage: server-side.");
        }
        if (client.browser().responseTypes().stream().anyMatch(ResponseType::hasTokens)) {
            risks.put(
                    "responseTypes",
                    "any but code sends tokens through the browser, where they can leak (RFC 9700 2.1.2). Move the app to code with PKCE.");
        }
        return risks;
    }
}

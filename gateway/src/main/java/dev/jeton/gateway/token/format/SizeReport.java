package dev.jeton.gateway.token.format;

import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.realm.AllowedResources;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.Json;
import dev.jeton.http.Limits;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Storage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Finds clients whose tokens would be too large, by making the largest that each could get. */
public final class SizeReport {
    /** A client's largest token, in bytes, and its size before compression. */
    public record Oversize(String realm, String client, int bytes, int inflatedBytes) {
        /** Whether Jeton itself would refuse the token, and not just some proxies. */
        public boolean isUnusable() {
            return bytes > Limits.TOKEN_BYTES || inflatedBytes > Limits.INFLATED_TOKEN_BYTES;
        }
    }

    private SizeReport() {}

    public static List<Oversize> of(Settings settings, long nowMs) {
        List<Oversize> found = new ArrayList<>();
        for (Realm realm : settings.realms().values()) {
            String user = longestUser(realm);
            List<Client> clients = realm.fileClients().values().stream()
                    .filter(client -> mayBeLarge(realm, client, user))
                    .toList();
            if (!clients.isEmpty()) {
                KeySet keys = KeySet.sampleFor(realm);
                clients.forEach(client -> found.add(measure(realm, client, user, keys, nowMs)));
            }
        }
        return found.stream()
                .filter(size -> size.bytes() > Limits.ADVISED_TOKEN_BYTES || size.isUnusable())
                .toList();
    }

    /** Whether a client that is not in the configuration could get a token that Jeton would refuse. */
    public static boolean isUnusable(Realm realm, Client client, long nowMs) {
        String user = longestUser(realm);
        return mayBeLarge(realm, client, user)
                && measure(realm, client, user, KeySet.sampleFor(realm), nowMs).isUnusable();
    }

    // Making sample keys takes a while, and two layers of base64 cannot make less than 2 KiB into 8.
    private static boolean mayBeLarge(Realm realm, Client client, String user) {
        Map<String, Object> variable = Map.of(
                "claims", client.tokens().claims(),
                "names", List.of(realm.issuer(), client.id(), client.id(), user, user),
                "scopes", client.scopes(),
                "resources", listedResources(client));
        return client.tokens().storage() == Storage.CLIENT_SIDE && Json.write(variable).length >= 2 << 10;
    }

    private static Oversize measure(Realm realm, Client client, String user, KeySet keys, long nowMs) {
        Minter minter = new Minter(new References(Randomness.bytes(32)), () -> keys, "");
        Grant grant = minter.newUserGrant(minter.newRoute(), realm, client.id(), user, nowMs)
                .build();
        Access everything = new Access(List.copyOf(client.scopes()), Audience.of(listedResources(client)));
        Issuance issuance = new Issuance(
                realm, client, grant, GrantType.CLIENT_CREDENTIALS, nowMs, Issuance.Terms.BEARER, AddedClaims.NONE);
        MintedToken minted = minter.accessToken(issuance, everything);
        return new Oversize(realm.name(), client.id(), minted.text().length(), minted.contentBytes());
    }

    private static String longestUser(Realm realm) {
        return realm.users().keySet().stream()
                .max(Comparator.comparingInt(String::length))
                .orElse("");
    }

    private static List<String> listedResources(Client client) {
        return client.resources() instanceof AllowedResources.Listed listed
                ? List.copyOf(listed.resources())
                : List.of();
    }
}

package dev.jeton.launcher.doctor;

import dev.jeton.gateway.config.Configuration;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RedirectUris;
import dev.jeton.schemas.events.Storage;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** Settings that are valid, and that a production deployment is better without. */
final class WeakSettings {
    /** Stands for a {@code publicUrl} that the file leaves out. */
    static final URI NO_PUBLIC_URL = URI.create("http://unset.invalid");

    private static final Duration LONG_FOR_A_JWT = Duration.ofDays(1);

    private WeakSettings() {}

    static void check(Configuration configuration, Findings findings) {
        configuration.warnings().forEach(findings::warning);
        URI url = configuration.settings().publicUrl();
        if (url.equals(NO_PUBLIC_URL)) {
            findings.warning(
                    "There is no publicUrl, so issuers change with the address that a node listens on. Set it to the one that clients use.");
        } else if (url.getScheme().equalsIgnoreCase("http") && !RedirectUris.isLoopbackHost(url.getHost())) {
            findings.warning(
                    "publicUrl is plain HTTP, so passwords and tokens cross the network in the clear. Serve it with HTTPS.");
        }
        configuration.settings().realms().values().forEach(realm -> check(realm, findings));
        findings.otherwise("The configuration is valid, and has no weak setting.");
    }

    private static void check(Realm realm, Findings findings) {
        String where = "The realm " + realm.name();
        if (realm.removalGracePeriod().isZero()) {
            findings.warning(where + " revokes a mistyped name's tokens at once. Set removalGracePeriod, such as 1h.");
        }
        if (realm.keys().rotation() == null) {
            findings.warning(where + " never rotates its keys. Remove keyRotation.");
        }
        BiConsumer<Predicate<Client>, String> warnOf = (weak, text) -> {
            List<String> ids = realm.fileClients().values().stream()
                    .filter(weak)
                    .map(Client::id)
                    .toList();
            if (!ids.isEmpty()) {
                findings.warning(where + " lets " + String.join(", ", ids) + " " + text);
            }
        };
        warnOf.accept(
                client -> client.may(GrantType.PASSWORD),
                "see users' passwords (RFC 9700 2.4). Replace the grant type password with authorization_code.");
        warnOf.accept(
                client -> client.may(GrantType.REFRESH_TOKEN)
                        && client.tokens().refresh().lifetime() == null,
                "have refresh tokens that never expire, and are stored for ever. Give refreshTokenLifetime a duration.");
        warnOf.accept(
                client -> !client.grantTypes().isEmpty()
                        && client.tokens().storage() == Storage.CLIENT_SIDE
                        && client.tokens().accessLifetime().compareTo(LONG_FOR_A_JWT) > 0,
                "have JWTs for over a day, in which a stock library sees no revocation. Shorten accessTokenLifetime.");
    }
}

package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.oauth.feed.FeedEndpoint;
import dev.jeton.gateway.oauth.introspection.IntrospectionEndpoint;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.ConsoleClient;
import dev.jeton.gateway.realm.RevocationPolicy;
import dev.jeton.verifier.internal.Uris;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads on what terms a realm lets in clients that describe themselves. Without these keys it lets in none. */
final class StrangerReader {
    static final List<String> KEYS = List.of("registration", "metadataDocuments");

    private static final String ANY_PUBLIC_HOST = "*";
    private static final int MAX_COUNT = 1_000_000;

    /** A client that lists one of these has a power by that alone, with no user's consent. */
    private static final Set<String> POWERS = Set.of(
            ConsoleClient.ADMIN_SCOPE,
            ClientPolicy.Registration.SCOPE,
            FeedEndpoint.SCOPE,
            RevocationPolicy.GLOBAL_SCOPE,
            RevocationPolicy.Signals.MANAGE,
            RevocationPolicy.Signals.READ,
            IntrospectionEndpoint.WHOLE_REALM,
            IntrospectionEndpoint.ANY_REALM);

    private StrangerReader() {}

    static ClientPolicy read(Section realm, ClientPolicy.Defaults defaults) {
        return new ClientPolicy(
                defaults,
                Formats.authorities(realm, "clientCaFile"),
                DetailsReader.read(realm),
                realm.get("registration").map(StrangerReader::registration).orElse(null),
                realm.get("metadataDocuments").map(StrangerReader::documents).orElse(null));
    }

    private static ClientPolicy.Registration registration(Value value) {
        Section section = new Section(
                value,
                List.of(
                        "open",
                        "scopes",
                        "resources",
                        "maxClients",
                        "perAddressPerHour",
                        "unusedLifetime",
                        "idleLifetime"));
        return new ClientPolicy.Registration(
                section.flag("open"),
                allowance(section),
                section.get("maxClients")
                        .map(given -> Formats.count(given, MAX_COUNT))
                        .orElse(5_000),
                section.get("perAddressPerHour")
                        .map(given -> Formats.count(given, MAX_COUNT))
                        .orElse(60),
                section.get("unusedLifetime").map(Formats::lifetime).orElse(Duration.ofDays(1)),
                section.get("idleLifetime").map(Formats::lifetime).orElse(Duration.ofDays(90)));
    }

    private static ClientPolicy.Documents documents(Value value) {
        Section section = new Section(value, List.of("hosts", "scopes", "resources"));
        Set<String> hosts =
                section.list("hosts").stream().map(StrangerReader::host).collect(Collectors.toSet());
        if (hosts.isEmpty()) {
            throw section.error("it names no host. Add hosts, such as [app.example], or [\"*\"] for any public one.");
        }
        boolean anyPublicHost = hosts.remove(ANY_PUBLIC_HOST);
        return new ClientPolicy.Documents(Set.copyOf(hosts), anyPublicHost, allowance(section));
    }

    private static String host(Value value) {
        String host = value.text().strip().toLowerCase(Locale.ROOT);
        if (!host.equals(ANY_PUBLIC_HOST) && !Uris.isHostAndPort(host)) {
            throw value.error(
                    "expected a host without a scheme or a path, such as app.example or 127.0.0.1:3000, or \"*\".");
        }
        return host;
    }

    private static ClientPolicy.Allowance allowance(Section section) {
        List<String> scopes = Formats.scopes(section.list("scopes"));
        scopes.stream().filter(POWERS::contains).findFirst().ifPresent(power -> {
            throw section.require("scopes")
                    .error("any client could then give itself the power of " + power + ". Remove that scope.");
        });
        return new ClientPolicy.Allowance(
                Collections.unmodifiableSet(new LinkedHashSet<>(scopes)), ClientReader.resources(section));
    }
}

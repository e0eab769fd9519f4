package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.Upstream;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a realm's upstream providers. */
final class UpstreamReader {
    private static final Map<String, String> ENDPOINTS =
            Map.of("tokenEndpoint", "token_endpoint", "jwksUri", "jwks_uri", "userinfoEndpoint", "userinfo_endpoint");

    private UpstreamReader() {}

    /** Its {@code upstream}, and then those under {@code upstreams}. */
    static List<Upstream> read(Section realm) {
        List<Upstream> all = new ArrayList<>();
        realm.get("upstream").ifPresent(value -> all.add(upstream("", value)));
        realm.entries("upstreams").forEach((id, value) -> {
            if (!id.matches("[A-Za-z0-9][A-Za-z0-9_-]{0,31}")) {
                throw value.error(
                        "a provider's id goes into URLs and users' names. Use up to 32 letters, digits, dashes and underscores.");
            }
            all.add(upstream(id, value));
        });
        return List.copyOf(all);
    }

    private static Map<String, Set<String>> requiredClaims(Section upstream) {
        // An empty key may be a list that has lost its indentation, and would let everyone in.
        upstream.get("requiredClaims")
                .filter(value -> value.entries().isEmpty())
                .ifPresent(value -> {
                    throw value.error(
                            "it requires nothing. Name a claim and its value, such as {hd: example.com}, or remove the key.");
                });
        Map<String, Set<String>> required = new LinkedHashMap<>();
        upstream.entries("requiredClaims").forEach((claim, allowed) -> {
            if (allowed.items().isEmpty()) {
                throw allowed.error("no value would do. Give one, or a list.");
            }
            required.put(claim, allowed.items().stream().map(Value::text).collect(Collectors.toUnmodifiableSet()));
        });
        return Collections.unmodifiableMap(required);
    }

    private static Upstream upstream(String id, Value value) {
        Section section = new Section(
                value,
                Stream.concat(
                                Stream.of(
                                        "issuer",
                                        "clientId",
                                        "clientSecret",
                                        "name",
                                        "scopes",
                                        "usernameClaim",
                                        "requiredClaims",
                                        "acrValues",
                                        "backchannelLogout",
                                        "globalRevocation"),
                                ENDPOINTS.keySet().stream().sorted())
                        .toList());
        Value issuer = section.require("issuer");
        Map<String, URI> endpoints = new HashMap<>();
        ENDPOINTS.forEach(
                (key, name) -> section.get(key).ifPresent(url -> endpoints.put(name, Formats.fetchableUrl(url))));
        List<String> scopes = section.get("scopes").isPresent()
                ? Formats.scopes(section.list("scopes"))
                : List.of("profile", "email");
        String host = Formats.fetchableUrl(issuer).getHost();
        return new Upstream(
                id,
                section.get("name").map(Value::text).orElse(id.isEmpty() ? host : id),
                Formats.baseUrl(issuer).toString(),
                section.require("clientId").text(),
                section.require("clientSecret").text(),
                Stream.concat(Stream.of(SignIn.OPENID), scopes.stream())
                        .distinct()
                        .toList(),
                section.get("usernameClaim").map(Value::text).orElse("sub"),
                requiredClaims(section),
                Map.copyOf(endpoints),
                section.list("acrValues").stream().map(Value::text).toList(),
                section.flag("backchannelLogout"),
                section.flag("globalRevocation"));
    }
}

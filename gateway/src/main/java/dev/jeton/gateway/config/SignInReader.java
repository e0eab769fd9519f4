package dev.jeton.gateway.config;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.Upstream;
import java.net.URI;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads how a realm signs users in. */
final class SignInReader {
    static final List<String> KEYS = List.of(
            "upstream",
            "scopeClaims",
            "idTokenAlgorithm",
            "idTokenLifetime",
            "loginLifetime",
            "codeLifetime",
            "deviceCodeLifetime",
            "devicePollInterval",
            "pushedRequestLifetime");

    private static final Map<String, String> ENDPOINTS =
            Map.of("tokenEndpoint", "token_endpoint", "jwksUri", "jwks_uri", "userinfoEndpoint", "userinfo_endpoint");

    private SignInReader() {}

    static SignIn read(Section realm) {
        SignIn.Lifetimes lifetimes = new SignIn.Lifetimes(
                brief(realm, "codeLifetime", Duration.ofMinutes(2), Duration.ofMinutes(10)),
                realm.get("idTokenLifetime").map(Formats::lifetime).orElse(Duration.ofHours(1)),
                brief(realm, "deviceCodeLifetime", Duration.ofMinutes(5), Duration.ofMinutes(30)),
                brief(realm, "devicePollInterval", Duration.ofSeconds(5), Duration.ofMinutes(1)),
                brief(realm, "pushedRequestLifetime", Duration.ofSeconds(90), Duration.ofMinutes(10)),
                realm.get("loginLifetime").map(Formats::lifetime).orElse(Duration.ofHours(8)));
        return new SignIn(
                realm.get("idTokenAlgorithm")
                        .map(value -> value.oneOf(JwtStyle.ASYMMETRIC, JWSAlgorithm::getName))
                        .orElse(JWSAlgorithm.RS256),
                lifetimes,
                scopeClaims(realm),
                realm.get("upstream").map(SignInReader::upstream).orElse(null));
    }

    private static Duration brief(Section realm, String key, Duration usual, Duration most) {
        return realm.get(key)
                .map(value -> Formats.duration(value, Duration.ofSeconds(1), most))
                .orElse(usual);
    }

    private static Map<String, List<String>> scopeClaims(Section realm) {
        Map<String, List<String>> claims = new HashMap<>(SignIn.STANDARD_CLAIMS);
        realm.entries("scopeClaims")
                .forEach((scope, names) -> claims.put(
                        scope,
                        names.items().stream()
                                .map(name -> Formats.claimName(name.text(), name))
                                .toList()));
        return Map.copyOf(claims);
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

    private static Upstream upstream(Value value) {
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
                                        "requiredClaims"),
                                ENDPOINTS.keySet().stream().sorted())
                        .toList());
        Value issuer = section.require("issuer");
        Map<String, URI> endpoints = new HashMap<>();
        ENDPOINTS.forEach(
                (key, name) -> section.get(key).ifPresent(url -> endpoints.put(name, Formats.fetchableUrl(url))));
        List<String> scopes = section.get("scopes").isPresent()
                ? Formats.scopes(section.list("scopes"))
                : List.of("profile", "email");
        return new Upstream(
                section.get("name")
                        .map(Value::text)
                        .orElse(Formats.fetchableUrl(issuer).getHost()),
                Formats.baseUrl(issuer).toString(),
                section.require("clientId").text(),
                section.require("clientSecret").text(),
                Stream.concat(Stream.of(SignIn.OPENID), scopes.stream())
                        .distinct()
                        .toList(),
                section.get("usernameClaim").map(Value::text).orElse("sub"),
                requiredClaims(section),
                Map.copyOf(endpoints));
    }
}

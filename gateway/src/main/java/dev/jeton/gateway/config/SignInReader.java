package dev.jeton.gateway.config;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.Backchannel;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.Protection;
import dev.jeton.gateway.realm.SignIn;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads how a realm signs users in. */
final class SignInReader {
    static final List<String> KEYS = List.of(
            "upstream",
            "upstreams",
            "ldap",
            "branding",
            "backchannel",
            "scopeDescriptions",
            "scopeClaims",
            "idTokenAlgorithm",
            "idTokenLifetime",
            "loginLifetime",
            "codeLifetime",
            "deviceCodeLifetime",
            "devicePollInterval",
            "pushedRequestLifetime");

    private SignInReader() {}

    static SignIn read(Section realm, Protection protection) {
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
                        .orElse(protection.isFapi2() ? JWSAlgorithm.PS256 : JWSAlgorithm.RS256),
                lifetimes,
                scopeClaims(realm),
                UpstreamReader.read(realm),
                realm.get("ldap").map(DirectoryReader::read).orElse(null),
                BrandingReader.read(realm),
                realm.get("backchannel").map(SignInReader::backchannel).orElse(null));
    }

    private static Backchannel backchannel(Value value) {
        Section section = new Section(value, List.of("webhook", "webhookSecret", "lifetime", "perUserPerMinute"));
        Value secret = section.require("webhookSecret");
        if (!secret.text().matches("[!-~]++")) {
            throw secret.error("it goes into a header, so it must be visible ASCII without spaces.");
        }
        return new Backchannel(
                Formats.fetchableUrl(section.require("webhook")),
                secret.text(),
                brief(section, "lifetime", Duration.ofMinutes(5), Duration.ofMinutes(30)),
                section.get("perUserPerMinute")
                        .map(given -> Formats.count(given, 1_000_000))
                        .orElse(10));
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
}

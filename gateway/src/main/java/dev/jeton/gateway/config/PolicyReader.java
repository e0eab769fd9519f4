package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.Protection;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.gateway.realm.claims.ClaimRules;
import dev.jeton.schemas.events.Storage;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the token settings that a realm has, and that each of its clients may override. */
final class PolicyReader {
    static final List<String> KEYS = List.of(
            "tokenStorage",
            "tokenFormat",
            "encryptTokens",
            "compressTokens",
            "accessTokenLifetime",
            "refreshTokenLifetime",
            "refreshGracePeriod",
            "rotateRefreshTokens",
            "tokenClaims",
            "userClaims",
            "computedClaims");

    static final TokenPolicy DEFAULTS = new TokenPolicy(
            Storage.SERVER_SIDE,
            TokenPolicy.Envelope.NONE,
            TokenPolicy.Format.STANDARD,
            Duration.ofHours(1),
            new TokenPolicy.Refresh(Duration.ofDays(7), true, Duration.ZERO),
            Map.of(),
            ClaimRules.NONE);

    private static final Duration LONGEST_GRACE = Duration.ofMinutes(2);

    private PolicyReader() {}

    static TokenPolicy read(Section section, TokenPolicy inherited, Protection protection) {
        ClaimRules rules = ClaimReader.read(section, inherited.rules());
        return new TokenPolicy(
                section.get("tokenStorage")
                        .map(value -> value.oneOf(List.of(Storage.SERVER_SIDE, Storage.CLIENT_SIDE)))
                        .orElse(inherited.storage()),
                envelope(section, inherited.envelope()),
                section.get("tokenFormat")
                        .map(value -> value.oneOf(List.of(TokenPolicy.Format.values())))
                        .orElse(inherited.format()),
                section.get("accessTokenLifetime").map(Formats::lifetime).orElse(inherited.accessLifetime()),
                refresh(section, inherited.refresh(), protection),
                claims(section, inherited.claims(), rules),
                rules);
    }

    private static TokenPolicy.Envelope envelope(Section section, TokenPolicy.Envelope inherited) {
        Optional<Value> compress = section.get("compressTokens");
        if (section.get("encryptTokens").map(Value::flag).orElse(inherited != TokenPolicy.Envelope.NONE)) {
            return compress.map(Value::flag).orElse(inherited == TokenPolicy.Envelope.COMPRESSED_AND_ENCRYPTED)
                    ? TokenPolicy.Envelope.COMPRESSED_AND_ENCRYPTED
                    : TokenPolicy.Envelope.ENCRYPTED;
        }
        if (compress.isPresent() && compress.get().flag()) {
            throw compress.get()
                    .error(
                            "only encrypted tokens can be compressed (RFC 7516 4.1.3). Set encryptTokens: true, or remove this.");
        }
        return TokenPolicy.Envelope.NONE;
    }

    private static TokenPolicy.Refresh refresh(Section section, TokenPolicy.Refresh inherited, Protection protection) {
        return new TokenPolicy.Refresh(
                Formats.lifetimeOrNever(section, "refreshTokenLifetime", inherited.lifetime()),
                section.get("rotateRefreshTokens").map(Value::flag).orElse(inherited.rotate() && !protection.isFapi2()),
                section.get("refreshGracePeriod")
                        .map(value -> Formats.duration(value, Duration.ZERO, LONGEST_GRACE))
                        .orElse(inherited.gracePeriod()));
    }

    private static Map<String, Object> claims(Section section, Map<String, Object> inherited, ClaimRules rules) {
        section.entries("tokenClaims").forEach(Formats::claimName);
        Map<String, Object> claims = new LinkedHashMap<>(inherited);
        section.get("tokenClaims").map(Value::jsonObject).ifPresent(claims::putAll);
        // Or a user who lacks the claim would get the fixed value.
        claims.keySet().removeIf(rules::setsInAccessTokens);
        return Collections.unmodifiableMap(claims);
    }
}

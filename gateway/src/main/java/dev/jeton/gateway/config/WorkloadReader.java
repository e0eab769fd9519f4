package dev.jeton.gateway.config;

import dev.jeton.gateway.config.yaml.NamedFile;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.ClientPolicy;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Workload;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads one rule of a client's {@code workloads}. */
final class WorkloadReader {
    private static final List<String> KEYS =
            List.of("issuer", "subject", "claims", "jwks", "jwksUri", "discovery", "caFile", "bearerTokenFile");
    private static final int MAX_DEPTH = 4;

    private WorkloadReader() {}

    static Workload read(Value value) {
        Section section = new Section(value, KEYS);
        Map<List<String>, List<String>> claims = new LinkedHashMap<>();
        section.get("claims").ifPresent(required -> addClaims(required, List.of(), claims));
        if (section.get("subject").isPresent() && section.list("subject").isEmpty()) {
            throw section.require("subject").error("the value is missing. Give one, or remove the key.");
        }
        String issuer = section.require("issuer").text().strip();
        Workload rule = new Workload(
                issuer.startsWith(Workload.SPIFFE) ? issuer.replaceFirst("/$", "") : issuer,
                keys(section),
                section.list("subject").stream().map(WorkloadReader::subject).toList(),
                Collections.unmodifiableMap(claims));
        if (rule.issuer().isEmpty()
                || (issuer.startsWith(Workload.SPIFFE) && !rule.issuer().matches("spiffe://[^/]++"))) {
            throw section.require("issuer")
                    .error("expected the token's iss, or a trust domain such as spiffe://example.org.");
        }
        if (issuer.startsWith(Workload.SPIFFE)
                && !rule.subjects().stream().allMatch(subject -> subject.startsWith(rule.issuer() + "/"))) {
            throw section.require("subject")
                    .error("it must be in the trust domain, and so start with " + rule.issuer() + "/.");
        }
        SharedIssuers.objectionTo(rule).ifPresent(why -> {
            throw section.error(why);
        });
        return rule;
    }

    // Only after a separator, since repo:acme* would match acme-fans too.
    private static String subject(Value value) {
        String pattern = value.text().strip();
        int star = pattern.indexOf('*');
        if (pattern.isEmpty()
                || (star >= 0
                        && (star < pattern.length() - 1 || !(pattern.endsWith(":*") || pattern.endsWith("/*"))))) {
            throw value.error("expected a whole subject, or its start up to a : or /, followed by one *.");
        }
        return pattern;
    }

    private static void addClaims(Value value, List<String> path, Map<List<String>, List<String>> claims) {
        if (value.entries().isEmpty() || path.size() == MAX_DEPTH) {
            throw value.error("expected claims and their values, at most " + MAX_DEPTH
                    + " deep, such as {repository_id: \"456\"}.");
        }
        value.entries().forEach((name, required) -> {
            List<String> deeper = Stream.concat(path.stream(), Stream.of(name)).toList();
            if (deeper.equals(List.of("sub"))) {
                throw required.error("write this as subject, beside claims.");
            }
            if (required.isMapping()) {
                addClaims(required, deeper, claims);
                return;
            }
            List<String> allowed = required.items().stream().map(Value::text).toList();
            if (allowed.isEmpty() || allowed.stream().anyMatch(text -> text.isBlank() || text.contains("*"))) {
                throw required.error("expected a value, or a list of them. Only subject can have a *.");
            }
            claims.put(deeper, allowed);
        });
    }

    private static PublicKeys keys(Section section) {
        Optional<PublicKeys> named = Formats.publicKeys(section);
        if (named.isPresent() && section.get("discovery").isPresent()) {
            throw section.require("discovery").error("there is a jwks or jwksUri too. Keep one of them.");
        }
        if (named.filter(PublicKeys.Inline.class::isInstance).isPresent()) {
            return named.get();
        }
        return new PublicKeys.OfPlatform(
                section.get("jwksUri").map(Formats::fetchableUrl).orElseGet(() -> discoveryUrl(section)),
                named.isEmpty(),
                Formats.authorities(section, "caFile"),
                section.get("bearerTokenFile").map(WorkloadReader::tokenFile).orElse(null));
    }

    private static URI discoveryUrl(Section section) {
        Optional<Value> given = section.get("discovery");
        if (given.filter(value -> value.text().contains("://")).isPresent()) {
            return Formats.fetchableUrl(given.get());
        }
        Value issuer = section.require("issuer");
        if (!given.map(Value::flag).orElse(true)
                || !ClientPolicy.Documents.looksLikeUrl(issuer.text().strip())) {
            throw section.error("its keys are missing. Add jwks or jwksUri.");
        }
        return URI.create(
                Formats.fetchableUrl(issuer).toString().replaceFirst("/$", "") + "/.well-known/openid-configuration");
    }

    // Not read here, or each of the platform's renewals would reload the configuration.
    private static Path tokenFile(Value value) {
        Path file = NamedFile.of(value).path();
        if (!Files.isReadable(file)) {
            value.warn(file + " cannot be read here, and the issuer's keys cannot be fetched without it.");
        }
        return file;
    }
}

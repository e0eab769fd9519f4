package dev.jeton.gateway.config;

import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JWEAlgorithm;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.Encryption;
import dev.jeton.gateway.realm.OidcPolicy;
import dev.jeton.gateway.realm.PublicKeys;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads what a client is told about its users. */
final class OidcReader {
    private static final String STANDARD = "standardIdTokens";
    private static final String CLAIMS = "claimsParameter";

    static final List<String> REALM_KEYS = List.of(STANDARD, CLAIMS);
    static final List<String> CLIENT_KEYS = List.of(
            STANDARD,
            CLAIMS,
            "subjectType",
            "sectorIdentifier",
            "signUserinfo",
            "userinfoEncryption",
            "idTokenEncryption");

    private OidcReader() {}

    static OidcPolicy ofRealm(Section realm) {
        return new OidcPolicy(
                realm.flag(STANDARD), realm.flag(CLAIMS), Optional.empty(), false, Optional.empty(), Optional.empty());
    }

    static OidcPolicy ofClient(String id, Section section, OidcPolicy inherited, @Nullable PublicKeys keys) {
        Optional<String> sector = sector(id, section);
        if (sector.isPresent() && !section.get(STANDARD).map(Value::flag).orElse(true)) {
            throw section.require(STANDARD)
                    .error("AM's claims have the user's real name, which a pairwise client must not see. Remove this.");
        }
        return new OidcPolicy(
                sector.isPresent() || section.get(STANDARD).map(Value::flag).orElse(inherited.standardIdTokens()),
                section.get(CLAIMS).map(Value::flag).orElse(inherited.claimsParameter()),
                sector,
                section.flag("signUserinfo"),
                section.get("userinfoEncryption").map(value -> encryption(value, keys)),
                section.get("idTokenEncryption").map(value -> encryption(value, keys)));
    }

    // By default the client's id, and not its redirect's host, so that moving an app does not change who its users are.
    private static Optional<String> sector(String id, Section section) {
        boolean pairwise = section.get("subjectType")
                .map(value -> value.oneOf(List.of("public", "pairwise"), Function.identity()))
                .equals(Optional.of("pairwise"));
        Optional<Value> shared = section.get("sectorIdentifier");
        if (shared.isPresent() && !pairwise) {
            throw shared.get().error("it counts only with subjectType: pairwise. Add that.");
        }
        return Optional.of(shared.map(name -> "sector " + name.text().strip().toLowerCase(Locale.ROOT))
                        .orElse("client " + id))
                .filter(sector -> pairwise);
    }

    private static Encryption encryption(Value value, @Nullable PublicKeys keys) {
        Section section = new Section(value, List.of("algorithm", "method"));
        Encryption encryption = new Encryption(
                section.require("algorithm").oneOf(Encryption.ALGORITHMS, JWEAlgorithm::getName),
                section.get("method")
                        .map(method -> method.oneOf(Encryption.METHODS, EncryptionMethod::getName))
                        .orElse(Encryption.METHODS.get(0)));
        if (keys == null
                || (keys instanceof PublicKeys.Inline inline
                        && encryption.keyIn(inline.keys()).isEmpty())) {
            throw value.error("the client has no key for " + encryption.algorithm()
                    + ". Add one with use: enc to jwks, or give a jwksUri.");
        }
        return encryption;
    }
}

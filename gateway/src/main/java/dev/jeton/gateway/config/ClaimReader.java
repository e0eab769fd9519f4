package dev.jeton.gateway.config;

import dev.jeton.gateway.config.text.Lookalikes;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.oauth.details.AuthorizationDetails;
import dev.jeton.gateway.realm.claims.ClaimRules;
import dev.jeton.gateway.realm.claims.Expression;
import dev.jeton.gateway.realm.claims.Identity;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Reads the rules for claims, and the expressions in them. */
final class ClaimReader {
    private static final int MAX_COMPUTED = 32;
    /** Beside {@link Claims#RESERVED}. Release one let {@code tokenClaims} have these. */
    private static final Set<String> ABOUT_THE_SIGN_IN =
            Set.of(Identity.ACR, Identity.AMR, "c_hash", "s_hash", AuthorizationDetails.NAME);

    private ClaimReader() {}

    /** A client's are added to its realm's. */
    static ClaimRules read(Section section, ClaimRules inherited) {
        if (section.get("userClaims").isEmpty() && section.get("computedClaims").isEmpty()) {
            return inherited;
        }
        Set<String> copied = new LinkedHashSet<>(inherited.userClaims());
        section.list("userClaims")
                .forEach(name -> copied.add(checkedName(name.text().strip(), name)));
        if (section.entries("computedClaims").size() > MAX_COMPUTED) {
            throw section.require("computedClaims").error("there are more than " + MAX_COMPUTED + ". Use fewer.");
        }
        Map<String, ClaimRules.Computed> computed = new LinkedHashMap<>(inherited.computed());
        section.entries("computedClaims")
                .forEach((name, rule) -> computed.put(checkedName(name, rule), computed(rule)));
        return new ClaimRules(Collections.unmodifiableSet(copied), Collections.unmodifiableMap(computed));
    }

    static Expression condition(Value value) {
        return compiled(value, Expression::ofCondition);
    }

    private static ClaimRules.Computed computed(Value rule) {
        if (rule.isText()) {
            return new ClaimRules.Computed(compiled(rule, Expression::ofClaim), Set.of(ClaimRules.Target.values()));
        }
        Section section = new Section(rule, List.of("expression", "only"));
        return new ClaimRules.Computed(
                compiled(section.require("expression"), Expression::ofClaim),
                section.get("only")
                        .map(token -> Set.of(token.oneOf(List.of(ClaimRules.Target.values()))))
                        .orElse(Set.of(ClaimRules.Target.values())));
    }

    private static Expression compiled(Value value, Function<String, Expression> compiler) {
        try {
            return compiler.apply(value.text());
        } catch (IllegalArgumentException e) {
            throw value.error(Lookalikes.reveal(String.valueOf(e.getMessage())) + ".");
        }
    }

    private static String checkedName(String name, Value where) {
        if (ABOUT_THE_SIGN_IN.contains(name)) {
            throw where.error("Jeton sets this claim itself. Choose another name.");
        }
        if (!name.matches("[^\\s,]++")) {
            throw where.error(
                    "a claim's name can have no space or comma. Write several as a list, such as [groups, email].");
        }
        return Formats.claimName(name, where);
    }
}

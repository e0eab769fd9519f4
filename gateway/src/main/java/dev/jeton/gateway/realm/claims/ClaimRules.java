package dev.jeton.gateway.realm.claims;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The claims that a client's tokens get from each request.
 *
 * @param userClaims those of the user's that are copied into access tokens
 */
public record ClaimRules(Set<String> userClaims, Map<String, Computed> computed) {
    public static final ClaimRules NONE = new ClaimRules(Set.of(), Map.of());

    /** The tokens that can get a computed claim. */
    public enum Target {
        ACCESS,
        ID
    }

    public record Computed(Expression expression, Set<Target> targets) {}

    /**
     * What the rules give for one request.
     *
     * @param leftOut the claims that have no value, each with its outcome
     */
    public record Applied(
            Map<String, Object> access, Map<String, Object> id, Map<String, Expression.Outcome> leftOut) {}

    public Applied applyTo(ClaimInput input) {
        Applied applied = new Applied(new LinkedHashMap<>(), new LinkedHashMap<>(), new LinkedHashMap<>());
        input.user()
                .ifPresent(user -> userClaims.forEach(name -> Optional.ofNullable(
                                user.claims().get(name))
                        .ifPresentOrElse(
                                value -> applied.access().put(name, value),
                                () -> applied.leftOut().put(name, new Expression.Missing()))));
        Map<String, Object> variables = computed.isEmpty() ? Map.of() : input.variables();
        computed.forEach((name, rule) -> {
            Expression.Outcome outcome = rule.expression().evaluate(variables);
            if (outcome instanceof Expression.Result result) {
                rule.targets()
                        .forEach(target ->
                                (target == Target.ACCESS ? applied.access() : applied.id()).put(name, result.json()));
                applied.leftOut().remove(name);
            } else {
                // It replaces a user's claim of its name even then, since it may be there to filter that one.
                applied.access()
                        .keySet()
                        .removeIf(
                                copied -> copied.equals(name) && rule.targets().contains(Target.ACCESS));
                applied.leftOut().put(name, outcome);
            }
        });
        return applied;
    }

    public boolean setsInAccessTokens(String claim) {
        Computed rule = computed.get(claim);
        return userClaims.contains(claim) || (rule != null && rule.targets().contains(Target.ACCESS));
    }

    public boolean isEmpty() {
        return userClaims.isEmpty() && computed.isEmpty();
    }
}

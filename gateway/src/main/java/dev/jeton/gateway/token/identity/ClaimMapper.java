package dev.jeton.gateway.token.identity;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.claims.ClaimInput;
import dev.jeton.gateway.realm.claims.ClaimRules;
import dev.jeton.gateway.realm.claims.Expression;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.AddedClaims;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Applies a client's condition and claim rules to one request. Thread-safe. */
public final class ClaimMapper {
    private static final Logger LOG = LoggerFactory.getLogger(ClaimMapper.class);
    /** The failures that have been logged lately, since one tends to recur with every request. */
    private static final Cache<String, Boolean> REPORTED = Caffeine.newBuilder()
            .maximumSize(1_000)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    private ClaimMapper() {}

    public static ClaimInput inputOf(
            Optional<Identity> user, Client client, Access access, GrantType type, Map<String, Object> workload) {
        return new ClaimInput(
                user, client.id(), access.scopes(), access.audience().resources(), type.shortName(), workload);
    }

    /** Says why the client's {@code signInCondition} refuses this user. Empty if it does not. */
    public static Optional<String> objectionTo(ClaimInput input, Client client) {
        Expression condition = client.signInCondition();
        if (condition == null || input.user().isEmpty()) {
            return Optional.empty();
        }
        Expression.Outcome outcome = condition.evaluate(input);
        return outcome.equals(new Expression.Result(true)) ? Optional.empty() : Optional.of(explain(outcome));
    }

    /** The same as a refusal with this code. */
    public static Optional<Refusal> refusalOf(ClaimInput input, Client client, ErrorCode code) {
        return objectionTo(input, client)
                .map(why -> code.because("sign_in_condition", "This account may not use this app.")
                        .withDetail(
                                "The signInCondition of the client " + client.id() + " refuses the user: " + why + ".")
                        .asFailedProof(Refusal.Party.USER, input.user().map(Identity::name)));
    }

    public static AddedClaims claimsFor(ClaimInput input, Realm realm, Client client) {
        ClaimRules.Applied applied = client.tokens().rules().applyTo(input);
        applied.leftOut().forEach((claim, outcome) -> {
            if (outcome instanceof Expression.Failed failed
                    && REPORTED.asMap().putIfAbsent(realm.name() + " " + claim + " " + client.id(), true) == null) {
                LOG.warn(
                        "The {} gets a token without the claim {}: {}.",
                        Principal.client(realm.name(), client.id()),
                        claim,
                        failed.why());
            }
        });
        input.user().ifPresent(user -> {
            // Release one let tokenClaims set these, and such a file means what it did.
            user.authentication().forEach((name, value) -> {
                applied.id().put(name, value);
                if (!client.tokens().claims().containsKey(name)) {
                    applied.access().put(name, value);
                }
            });
            client.delegation()
                    .mayAct()
                    .ifPresent(claim ->
                            List.of(applied.access(), applied.id()).forEach(claims -> claims.put("may_act", claim)));
            if (client.browser().claimsInIdToken()) {
                StandardClaims.revealedBy(input.scopes(), realm, user).forEach(applied.id()::putIfAbsent);
            }
        });
        return new AddedClaims(applied.access(), applied.id());
    }

    /** Why an expression gave no value, or not {@code true}. */
    public static String explain(Expression.Outcome outcome) {
        if (outcome instanceof Expression.Failed failed) {
            return failed.why();
        }
        return outcome instanceof Expression.Missing ? "something that it needs is missing" : "it is not true";
    }
}

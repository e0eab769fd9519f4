package dev.jeton.gateway.realm.claims;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.gateway.Fixtures;
import dev.jeton.http.Json;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionTest {
    private static final Map<String, Object> CLAIMS = Map.of(
            "groups",
            List.of("app-read", "staff"),
            "level",
            new BigDecimal("3"),
            "ratio",
            0.5,
            "address",
            Map.of("country", "NL"),
            "gaps",
            Arrays.asList("a", null),
            "many",
            IntStream.range(0, 2_000).mapToObj(i -> "group-" + i).toList());
    private static final ClaimInput INPUT = new ClaimInput(
            Optional.of(Identity.ofFile("alice", CLAIMS)), "app", List.of("read"), List.of(), "password", Map.of());

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            user.name + '@' + client.id => "alice@app"
            user.source => "file"
            user.claims.groups.filter(g, g.startsWith('app-')).map(g, g.substring(4)) => ["read"]
            user.claims.groups.join(',').upperAscii().replace('-', '_') => "APP_READ,STAFF"
            user.claims.level + 1 => 4
            user.claims.level > user.claims.ratio => true
            {'c': user.claims.address.country, 'r': resources} => {"c":"NL","r":[]}
            has(user.claims.team) ? user.claims.team : grantType => "password"
            user.claims.gaps => ["a"]
            size(user.claims.many.filter(g, g.matches('^group-[0-9]+$')).map(g, g + '!')) => 2000
            """)
    void resultIsJson(String source, String json) {
        assertThat(Expression.ofClaim(source).evaluate(INPUT))
                .isInstanceOfSatisfying(
                        Expression.Result.class,
                        result -> assertThat(Json.ascii(result.json())).isEqualTo(json));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "user.claims.team",
                "user.claims['team'].size() > 0",
                "workload.sub",
                "resources[0]",
                "null",
                "'a' in user.claims.roles"
            })
    void whatIsNotThereIsMissing(String source) {
        assertThat(Expression.ofClaim(source).evaluate(INPUT)).isEqualTo(new Expression.Missing());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"user.claims.level + user.name", "1 / size(resources)", "int(user.name)", "[b'x']", "1.0 / 0.0"})
    void failureQuotesNoClaim(String source) {
        assertThat(Expression.ofClaim(source).evaluate(INPUT))
                .isInstanceOfSatisfying(
                        Expression.Failed.class,
                        failed -> assertThat(failed.why()).doesNotContain("alice"));
    }

    static Stream<String> costly() {
        return Stream.of(
                "user.claims.many.all(a, user.claims.many.all(b, user.claims.many.all(c, true)))",
                "[user.claims.many.join('')].map(t, user.claims.many.exists(g, t.matches('(.*a){60}z')))",
                "user.claims.many.exists(g, matches(g, user.name + '{400}'))",
                "[user.claims.many.join('')].map(t, scopes.exists(s, (t + t).contains(t + s)))",
                "[user.name]" + ".map(a, a + a + a + a)".repeat(40),
                "[scopes]" + ".map(a, a + a + a + a)".repeat(40),
                "[scopes]" + ".map(a, [a, a, a, a])".repeat(40) + " == []",
                "[user.name]" + ".map(a, a.replace('', 'xxxxxxxxxxxxxxxxxxxx'))".repeat(20),
                "[b'x']" + ".map(a, a + a + a + a)".repeat(40) + " == []");
    }

    @ParameterizedTest
    @MethodSource("costly")
    void costIsBounded(String source) {
        assertThat(Expression.ofClaim(source).evaluate(INPUT))
                .isEqualTo(new Expression.Failed("it exceeds the limit on an expression's cost"));
    }

    @Test
    void claimThatIsLeftOutDoesNotFallBackToAFixedOne() {
        assertThat(Fixtures.realmOf(
                                "tokenClaims: {a: 1, b: 2, c: 3}, userClaims: [a], computedClaims: {b: user.name, c: {expression: user.name, only: id}}")
                        .clientPolicy()
                        .tokens()
                        .claims())
                .containsOnlyKeys("c");
    }

    @Test
    void computedClaimThatFailsDoesNotLetTheUnfilteredOneThrough() {
        ClaimRules rules = new ClaimRules(
                Set.of("groups"),
                Map.of(
                        "groups",
                        new ClaimRules.Computed(
                                Expression.ofClaim("user.claims.groups.filter(g, g == workload.team)"),
                                Set.of(ClaimRules.Target.ACCESS))));

        assertThat(rules.applyTo(INPUT).access()).isEmpty();
    }
}

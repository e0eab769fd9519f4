package dev.jeton.gateway.token.macaroon;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.Seeds;
import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.Binding;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.internal.Status;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.MethodSource;

/** Each line of the input is a caveat. */
class CaveatsFuzzTest {
    private static final Realm REALM = Fixtures.realm();
    private static final Token WHOLE = Token.newBuilder()
            .addAllScopes(List.of("read", "write"))
            .addAllAudiences(List.of("a", "b"))
            .setExpiresAtMs(9_000)
            .setDpopKey("own")
            .build();

    static Stream<Named<byte[]>> seeds() {
        return Seeds.of(
                "{\"scope\":\"<<read >>admin\",\"exp\":5}\n{\"aud\":[<<\"a\",>>\"c\"]}",
                "{\"cnf\":{\"jkt\":\"" + "A".repeat(43) + "\"},\"exp\":1e30}");
    }

    @MethodSource("seeds")
    @FuzzTest
    void noCaveatWidensAToken(byte[] input) throws Exception {
        Fuzzing.checkBytes(input, form -> {
            PresentedToken left = new Caveats(
                            new String(form, UTF_8).lines().limit(32).toList())
                    .applyTo(new PresentedToken(Status.OK, Grant.getDefaultInstance(), WHOLE, null), REALM, 1_000);

            if (left.isActive()) {
                assertThat(left.token().getScopesList()).isSubsetOf(WHOLE.getScopesList());
                assertThat(left.token().getAudiencesList()).isNotEmpty().isSubsetOf(WHOLE.getAudiencesList());
                assertThat(left.token().getExpiresAtMs()).isBetween(1_001L, WHOLE.getExpiresAtMs());
                assertThat(Binding.of(left.token())).isEqualTo(Binding.of(WHOLE));
            }
        });
    }
}

package dev.jeton.gateway.token.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import org.junit.jupiter.api.Test;

class ReferencesTest {
    private final References references = new References(new byte[32]);

    @Test
    void referenceHasItsRouteAnd27Characters() {
        String reference = references.random(new Route(1023, 4095));

        assertThat(reference).matches("[A-P][\\w-]{26}");
        assertThat(References.routeOf(reference)).contains(new Route(1023, 4095));
    }

    /** Or tokens that a release has issued would be unknown to the next. */
    @Test
    void hashAndSuccessorNeverChange() {
        TokenId id = references.idOf("A".repeat(27));

        assertThat(id).hasToString("hQmRrIzVVeDMALZLlz5KeQ");
        assertThat(references.successorOf(id, new Route(0, 0))).isEqualTo("P_AAsMWYfFuEVS2UzsUG43eWO4I");
    }
}

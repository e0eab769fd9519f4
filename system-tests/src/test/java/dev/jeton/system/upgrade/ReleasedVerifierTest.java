package dev.jeton.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.reach.Reach;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.ReleaseOne.Sidecar;
import dev.jeton.system.support.Shared;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;

/** APIs are not upgraded with Jeton, so release one's verifier must understand this build's tokens and feed. */
@Tag("interop")
@Isolated
class ReleasedVerifierTest {
    private final App app = Shared.app(Form.SIGNED, "app");

    @Test
    void learnsOfRevocationsFromBeforeAndAfterItsStart() {
        String kept = app.logIn("alice").access();
        Doomed earlier = issue();
        revoke(earlier);
        Doomed later = issue();

        try (Sidecar sidecar = Sidecar.following(app.base(), Shared.folder("upgrade-verifier"))) {
            assertThat(earlier.accessTokens()).noneMatch(sidecar.api()::isActive);
            assertThat(later.accessTokens()).allMatch(sidecar.api()::isActive);

            revoke(later);

            later.accessTokens().forEach(token -> sidecar.awaitActive(token, false));
            assertThat(sidecar.api().isActive(kept)).isTrue();
        }
    }

    @Test
    void refusesExactlyTheTokensOfAnEndedAppAndThoseExchangedFromThem() {
        App ended = Reach.app("signed", "app");
        String own = ended.logIn("carol").access();
        List<String> doomed =
                List.of(own, Reach.exchange("signed", own).tokens().access());
        String anotherUsers = ended.logIn("alice").access();
        List<String> kept = List.of(
                anotherUsers,
                Reach.exchange("signed", anotherUsers).tokens().access(),
                Reach.app("signed", "partner").logIn("carol").access());

        try (Sidecar sidecar = Sidecar.following(ended.base(), Shared.folder("upgrade-verifier-reach"))) {
            assertThat(doomed).allMatch(sidecar.api()::isActive);
            Reach.admin("signed")
                    .send("delete", "/users/carol/applications/app", null)
                    .assertStatus(204);

            doomed.forEach(token -> sidecar.awaitActive(token, false));
            assertThat(kept).allMatch(sidecar.api()::isActive);
        }
    }

    /** A token for each kind of entry in the feed. */
    private record Doomed(String alone, Pair withItsGrant, String withItsUser) {
        List<String> accessTokens() {
            return List.of(alone, withItsGrant.access(), withItsUser);
        }
    }

    private Doomed issue() {
        return new Doomed(
                app.token(), app.logIn("alice"), app.logIn("dismissed").access());
    }

    private void revoke(Doomed doomed) {
        app.revoke(doomed.alone()).assertOk();
        app.revoke(doomed.withItsGrant().refresh()).assertOk();
        AdminApi.of(Shared.server(), "signed")
                .revoke("{\"subject\":\"dismissed\"}")
                .assertOk();
    }
}

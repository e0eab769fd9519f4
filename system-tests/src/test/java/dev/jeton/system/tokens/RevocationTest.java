package dev.jeton.system.tokens;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Shared;
import java.util.List;
import org.junit.jupiter.api.Test;

class RevocationTest {
    @EveryForm
    void revokedAccessTokenIsRefusedAtEveryEndpoint(Form form) {
        App app = app(form, "app");
        String token = app.token();

        assertThat(app.revoke(token).assertOk().body()).isEqualTo("{}");

        assertThat(app.isActive(token)).isFalse();
        assertThat(app(form, "api").isActive(token)).isFalse();
        assertRefused(() -> app.tokenInfo(token), 401, "invalid_token", "token_revoked");
        Answer.get(app.uri("tokeninfo?access_token=" + token).toString()).assertError(401, "invalid_token");
        app.revoke(token).assertOk();
    }

    @EveryForm
    void revokedRefreshTokenEndsItsGrantAndNoOther(Form form) {
        App app = app(form, "app");
        Pair first = app.logIn("alice");
        Pair second = app.refresh(first.refresh()).tokens();
        Pair unrelated = app.logIn("alice");

        app.revoke(second.refresh()).assertOk();

        assertThat(List.of(first.access(), second.access(), second.refresh())).noneMatch(app::isActive);
        assertThat(List.of(unrelated.access(), unrelated.refresh())).allMatch(app::isActive);
    }

    @EveryForm
    void refreshAfterRevokingAnAccessTokenNeverGivesADeadOne(Form form) {
        App app = app(form, "app");
        Pair tokens = app.logIn("alice");

        app.revoke(tokens.access()).assertOk();

        if (form.isClientSide()) {
            assertRefused(() -> app.refresh(tokens.refresh()), 400, "invalid_grant", "refresh_ended");
        } else {
            assertThat(app.isActive(app.refresh(tokens.refresh()).tokens().access()))
                    .isTrue();
        }
    }

    @EveryForm
    void anotherClientsTokenIsRefusedAndStaysValid(Form form) {
        App app = app(form, "app");
        String token = app.token();

        assertRefused(() -> app(form, "other").revoke(token), 400, "invalid_grant", "wrong_client");
        new App(Shared.server(), "root", "app").revoke(token).assertOk();

        assertThat(app.isActive(token)).isTrue();
    }

    @EveryForm
    void publicClientCanRevokeItsOwnToken(Form form) {
        App app = app(form, "public");
        Pair tokens = app.logIn("alice");

        app.revoke(tokens.refresh()).assertOk();

        assertThat(app(form, "api").isActive(tokens.access())).isFalse();
    }

    @Test
    void jwtWithARealIdAndABadSignatureRevokesNothing() {
        App app = app(Form.SIGNED, "app");
        String token = app.token();
        String another = app.token();

        app.revoke(token.substring(0, token.lastIndexOf('.')) + another.substring(another.lastIndexOf('.')))
                .assertOk();

        assertThat(List.of(token, another)).allMatch(app::isActive);
    }

    @EveryForm
    void tokenIsUsableOnceReturnedAndDeadOnceRevoked(Form form) {
        App app = app(form, "app");

        Race.of(8, runner -> {
            for (int i = 0; i < 15; i++) {
                String token = app.token();
                assertThat(app.isActive(token)).isTrue();
                app.revoke(token).assertOk();
                assertThat(app.isActive(token)).isFalse();
            }
            return null;
        });
    }
}

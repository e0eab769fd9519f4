package dev.jeton.system.reach;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.support.App;
import dev.jeton.system.support.Pair;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExchangedTokensTest {
    @ParameterizedTest
    @CsvSource({"server, revocation", "signed, revocation", "server, reuse", "signed, reuse"})
    void tokensEndWithTheGrantThatTheyWereExchangedFrom(String realm, String by) {
        App app = Reach.app(realm, "app");
        Pair tokens = app.logIn("alice");
        String child = Reach.exchange(realm, tokens.access()).tokens().access();
        String grandchild = Reach.exchange(realm, child).tokens().access();
        String unrelated =
                Reach.exchange(realm, app.logIn("alice").access()).tokens().access();

        if (by.equals("reuse")) {
            app.refresh(tokens.refresh()).assertOk();
            app.refresh(tokens.refresh()).assertError(400, "invalid_grant");
        } else {
            app.revoke(tokens.refresh()).assertOk();
        }

        assertThat(List.of(child, grandchild, unrelated))
                .map(Reach.app(realm, "api")::isActive)
                .containsExactly(false, false, true);
    }

    @Test
    void withoutTheSettingTheyLiveOn() {
        App app = Reach.app("plain", "app");
        Pair tokens = app.logIn("alice");
        String child = Reach.exchange("plain", tokens.access()).tokens().access();

        app.revoke(tokens.refresh()).assertOk();

        assertThat(Reach.app("plain", "exchanger").isActive(child)).isTrue();
    }
}

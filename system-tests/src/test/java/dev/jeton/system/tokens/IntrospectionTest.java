package dev.jeton.system.tokens;

import static dev.jeton.system.support.Shared.app;
import static dev.jeton.system.support.Shared.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.EveryForm;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntrospectionTest {
    @EveryForm
    void activeTokenIsDescribedInAmsDialect(Form form) {
        App app = app(form, "app");

        Map<String, Object> answer =
                app.introspect(app.logIn("alice", "read", "write").access()).json();

        assertThat(answer)
                .containsAllEntriesOf(Map.of(
                        "active",
                        true,
                        "scope",
                        "read write",
                        "realm",
                        "/" + form.realm(),
                        "client_id",
                        "app",
                        "user_id",
                        "alice",
                        "username",
                        "alice",
                        "token_type",
                        "Bearer",
                        "sub",
                        "(usr!alice)",
                        "subname",
                        "alice",
                        "iss",
                        app.base()))
                .containsAllEntriesOf(Map.of("aud", "app", "tenant", "Zürich", "level", 3L))
                .containsKeys("authGrantId", "auditTrackingId");
        assertThat((long) answer.get("exp") - (long) answer.get("iat")).isEqualTo(3600);
        assertThat((long) answer.get("expires_in")).isBetween(3500L, 3600L);
    }

    @EveryForm
    void tokenInfoGivesTheClaimsWithScopeAsAnArray(Form form) {
        App app = app(form, "app");
        String token = app.token("read", "write");

        for (Answer answer : List.of(
                app.tokenInfo(token),
                Answer.get(app.uri("tokeninfo?access_token=" + token).toString()))) {
            assertThat(answer.assertOk().json())
                    .containsEntry("scope", List.of("read", "write"))
                    .containsEntry("access_token", token)
                    .containsEntry("sub", "(age!app)")
                    .containsKey("expires_in");
        }
    }

    @EveryForm
    void onlyThoseWithARightToATokenSeeIt(Form form) {
        String own = app(form, "app").token();
        String forOther = app(form, "app")
                .post("access_token", "grant_type=client_credentials&resource=other")
                .tokens()
                .access();
        Form elsewhere = form == Form.SERVER ? Form.SIGNED : Form.SERVER;

        assertThat(app(form, "other").isActive(own)).as("nosy").isFalse();
        assertThat(app(form, "other").isActive(forOther)).as("named in aud").isTrue();
        assertThat(app(form, "api").isActive(own)).as("whole realm").isTrue();
        assertThat(app(elsewhere, "app").isActive(own))
                .as("namesake in another realm")
                .isFalse();
        assertThat(app(elsewhere, "other").isActive(forOther))
                .as("audience's namesake")
                .isFalse();
        assertThat(app(elsewhere, "api").isActive(own))
                .as("another whole realm")
                .isFalse();
        assertThat(app(elsewhere, "global-api").introspect(own).json()).containsEntry("realm", "/" + form.realm());
        assertRefused(() -> app(elsewhere, "app").tokenInfo(own), 401, "invalid_token", "other_realm");
    }

    @EveryForm
    void refreshTokenNeverPassesAsAnAccessToken(Form form) {
        String refresh = app(form, "app").logIn("alice").refresh();
        App api = app(form, "api");

        assertThat(api.isActive(refresh)).isFalse();
        assertThat(api.post("introspect", "token_type_hint=refresh_token&token=" + refresh)
                        .json())
                .containsEntry("token_type", "refresh_token");
        assertRefused(() -> api.tokenInfo(refresh), 401, "invalid_token", "wrong_kind");
    }

    @Test
    void expiredTokensAreRefusedEverywhere() {
        Map<App, Pair> issued = Stream.of(Form.values())
                .map(form -> app(form, "brief"))
                .collect(Collectors.toMap(app -> app, app -> app.logIn("alice")));

        issued.forEach((app, tokens) -> {
            await().until(() -> !app.isActive(tokens.access()));
            app.tokenInfo(tokens.access()).assertError(401, "invalid_token");
            app.refresh(tokens.refresh()).assertError(400, "invalid_grant");
            app.revoke(tokens.access()).assertOk();
        });
    }

    @EveryForm
    void changingAnyCharacterMakesATokenInactive(Form form) {
        App app = app(form, "app");
        String token = app.token();
        String alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

        // From the end, and by the lowest bit, which is the one that a lenient decoder would drop.
        for (int i = token.length() - 1; i >= 0; i -= 1 + token.length() / 100) {
            char changed = alphabet.charAt(Math.max(0, alphabet.indexOf(token.charAt(i))) ^ 1);
            assertThat(app.isActive(token.substring(0, i) + changed + token.substring(i + 1)))
                    .as("at %d", i)
                    .isFalse();
        }
        assertThat(app.isActive(token + "=")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x",
                "AAAAAAAAAAAAAAAAAAAAAAAAAAA",
                "___________________________",
                "AAAAAAAAAAAAAAAAAAAAAAAAAA=",
                "..",
                "....",
                "a.b.c",
                "e30.e30.e30",
                "bnVsbA.e30.",
                "eyJhbGciOm51bGx9.e30.AA",
                "eyJhbGciOiJkaXIiLCJlbmMiOm51bGx9..AA.AA.AA",
                "令牌",
                "a\u0000b"
            })
    void malformedTokenIsSimplyUnknown(String token) {
        App app = app(Form.SIGNED, "app");

        assertThat(app.isActive(token)).isFalse();
        app.revoke(token).assertOk();
        app.refresh(token).assertError(400, "invalid_grant");
    }

    @EveryForm
    void answerIsSignedForWhoeverAsksForAJwt(Form form) throws Exception {
        App app = app(form, "app");
        HTTPRequest request = app.form("introspect", "token=" + app.token());
        request.setAccept("application/token-introspection+jwt");

        Answer answer = Answer.to(request);

        SignedJWT jwt = SignedJWT.parse(answer.body());
        JWK key = JWKSet.parse(Answer.get(app.base() + "/connect/jwk_uri").body())
                .getKeyByKeyId(jwt.getHeader().getKeyID());
        assertThat(jwt.verify(new RSASSAVerifier(key.toRSAKey()))).isTrue();
        assertThat(jwt.getHeader().getType()).hasToString("token-introspection+jwt");
        assertThat(jwt.getPayload().toJSONObject())
                .containsOnlyKeys("iss", "aud", "iat", "token_introspection")
                .containsEntry("aud", "app");
        assertThat(jwt.getJWTClaimsSet().getJSONObjectClaim("token_introspection"))
                .containsEntry("active", true);
        assertThat(app.isActive(answer.body())).isFalse();
    }
}

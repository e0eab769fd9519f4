package dev.jeton.system.reach;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.StubProvider;
import dev.jeton.system.support.WebApp;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Revocations that an upstream provider, or another system, asks for. */
class IncomingTest {
    private static final StubProvider PROVIDER = new StubProvider("/reach-idp");
    private static final Map<String, Object> LOGOUT_EVENT =
            Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of());

    private final App app = Reach.app("federated", "app");
    private final String subject = UUID.randomUUID().toString();

    /** A browser that has signed in at the provider, and its app's tokens. */
    private record Session(Browser browser, Pair tokens) {}

    @BeforeAll
    static void describeProvider() {
        PROVIDER.publish(Map.of());
    }

    @Test
    void providersLogoutEndsThatSessionHereAndAtItsAppsButNotOfflineAccess() {
        Session ended = signIn("s1-" + subject);
        Session other = signIn("s2-" + subject);
        WebApp web = new WebApp(app);
        String offline = web.redeem(ended.browser().open(web.url("offline_access")))
                .tokens()
                .refresh();
        LoggedOutApp downstream = LoggedOutApp.create(Reach.admin("federated"), "");
        String idToken = downstream.signIn(ended.browser(), "nobody");

        logOut(Signer.KNOWN.sign(logoutClaims().subject(null).claim("sid", "s1-" + subject)))
                .assertOk();

        assertThat(List.of(isLive(ended), isLive(other))).containsExactly(false, true);
        app.refresh(offline).assertOk();
        downstream.awaitLogoutOf(idToken);
    }

    @Test
    void logoutWithoutASidEndsEverySessionOnce() {
        List<Session> sessions = List.of(signIn("a"), signIn("b"));
        SignedJWT token = Signer.KNOWN.sign(logoutClaims());

        logOut(token).assertOk();
        assertThat(sessions).noneMatch(this::isLive);

        Session later = signIn("c");
        logOut(token).assertOk();
        assertThat(isLive(later)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"iss", "aud", "events", "nonce", "sub", "jti", "iat", "exp", "signature", "realm"})
    void logoutTokenWithAnythingWrongEndsNothing(String flaw) {
        Session session = signIn("a");
        JWTClaimsSet.Builder claims = switch (flaw) {
            case "sub", "jti", "iat" -> logoutClaims().claim(flaw, null);
            case "exp" -> logoutClaims().claim(flaw, 1_000);
            default -> logoutClaims().claim(flaw, "wrong");
        };
        SignedJWT token = (flaw.equals("signature") ? Signer.create() : Signer.KNOWN).sign(claims);

        Reach.app(flaw.equals("realm") ? "plain" : "federated", "app")
                .post("backchannel-logout", "logout_token=" + token.serialize())
                .assertError(400, "invalid_request");

        assertThat(isLive(session)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"iss_sub", "email", "opaque"})
    void providerEndsAllOfItsUsersAccess(String format) {
        Session session = signIn("a", "offline_access");
        Map<String, String> identifier = Map.of(
                "format",
                format,
                "iss",
                PROVIDER.issuer(),
                "sub",
                subject,
                "email",
                subject + "@CORP.example",
                "id",
                "upstream:name-" + subject);

        String jwt = providerJwt(Signer.KNOWN, app.uri("global-token-revocation"));
        revokeAll(app, jwt, identifier).assertStatus(204);

        assertThat(isLive(session)).isFalse();
        revokeAll(app, jwt, identifier).assertError(401, "invalid_token");
    }

    @Test
    void providersJwtCountsOnlyIfItIsMadeForThisAndForOneUser() {
        Session session = signIn("a");
        URI url = app.uri("global-token-revocation");
        Map<String, String> user = Map.of("format", "iss_sub", "iss", PROVIDER.issuer(), "sub", subject);
        String used = providerJwt(Signer.KNOWN, url);
        revokeAll(app, used, Map.of("format", "opaque", "id", "nobody")).assertError(404, "not_found");
        App elsewhere = Reach.app("plain", "app");

        Stream.of(used, providerJwt(Signer.create(), url), providerJwt(Signer.KNOWN, "jeton"))
                .forEach(jwt -> revokeAll(app, jwt, user).assertError(401, "invalid_token"));
        revokeAll(elsewhere, providerJwt(Signer.KNOWN, elsewhere.uri("global-token-revocation")), user)
                .assertError(401, "invalid_token");

        assertThat(isLive(session)).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void clientWithTheScopeEndsAnyUserOfItsRealm(String realm) {
        App own = Reach.app(realm, "app");
        App hr = Reach.app(realm, "hr");
        Pair tokens = own.logIn("erin");
        String power = hr.token("global_token_revocation");
        Map<String, String> erin = Map.of("format", "email", "email", "Erin@example.com");

        revokeAll(hr, own.token(), erin).assertError(403, "insufficient_scope");
        revokeAll(hr, hr.logIn("alice", "global_token_revocation").access(), erin)
                .assertError(403, "access_denied");
        revokeAll(hr, power, Map.of("format", "phone_number")).assertError(400, "invalid_request");
        revokeAll(hr, power, Map.of("format", "opaque", "id", "nobody")).assertError(404, "not_found");
        revokeAll(hr, power, Map.of("format", "email", "email", "null")).assertError(404, "not_found");
        assertThat(own.isActive(tokens.access())).isTrue();

        revokeAll(hr, power, erin).assertStatus(204);
        assertThat(List.of(tokens.access(), tokens.refresh())).noneMatch(own::isActive);
    }

    private static String providerJwt(Signer signer, Object audience) {
        return signer.sign(Signer.claims(PROVIDER.issuer(), "jeton", audience.toString(), 0))
                .serialize();
    }

    private static Answer revokeAll(App realm, String token, Map<String, String> identifier) {
        String url =
                Answer.get(realm.base() + "/.well-known/openid-configuration").text("global_token_revocation_endpoint");
        return Reach.json("POST", url, token, JSONObjectUtils.toJSONString(Map.of("sub_id", identifier)));
    }

    private JWTClaimsSet.Builder logoutClaims() {
        return Signer.claims(PROVIDER.issuer(), subject, "jeton", 0)
                .claim("iat", Instant.now().getEpochSecond())
                .claim("events", LOGOUT_EVENT);
    }

    private Answer logOut(SignedJWT token) {
        return app.post("backchannel-logout", "logout_token=" + token.serialize());
    }

    private Session signIn(String sid, String... scopes) {
        WebApp web = new WebApp(app);
        Browser browser = new Browser(Reach.server()).open(web.url(scopes));
        PROVIDER.answerWith(Signer.KNOWN.sign(Signer.claims(PROVIDER.issuer(), subject, "jeton", 0)
                .claim("nonce", browser.answered("nonce"))
                .claim("sid", sid)
                .claim("preferred_username", "name-" + subject)
                .claim("email", subject + "@corp.example")
                .claim("email_verified", true)));
        browser.open(browser.answered("redirect_uri") + "?code=c&state=" + browser.answered("state"));
        return new Session(browser, web.redeem(browser).tokens());
    }

    private boolean isLive(Session session) {
        boolean signedIn = session.browser().open(new WebApp(app).url()).answered("code") != null;
        assertThat(app.isActive(session.tokens().refresh()))
                .as("its tokens go with its login")
                .isEqualTo(signedIn);
        return signedIn;
    }
}

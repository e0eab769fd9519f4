package dev.jeton.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.device.DeviceCode;
import com.nimbusds.oauth2.sdk.device.DeviceCodeGrant;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.WebApp;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;

/**
 * Credentials of every kind, in one realm. Each method gets some from the node as it runs now, and returns the check to
 * run on them after the upgrade.
 */
final class Credentials {
    private final Node node;
    private final Form form;
    private final App app;
    private final App api;

    Credentials(Node node, Form form) {
        this.node = node;
        this.form = form;
        this.app = client("app");
        this.api = client("api");
    }

    /** The checks, by name. */
    Map<String, Executable> issueAll() {
        return Map.ofEntries(
                Map.entry("live tokens", liveTokens()),
                Map.entry("spent refresh token", spentRefreshToken()),
                Map.entry("endless refresh token", endlessRefreshToken()),
                Map.entry("revoked tokens", revokedTokens()),
                Map.entry("cut-offs", cutOffs()),
                Map.entry("codes", codes()),
                Map.entry("device codes", deviceCodes()),
                Map.entry("logins", logins()),
                Map.entry("consent", consent()),
                Map.entry("ID token", idToken()),
                Map.entry("DPoP-bound tokens", boundTokens()),
                Map.entry("spent assertion", spentAssertion()));
    }

    private Executable liveTokens() {
        Pair tokens = app.logIn("alice", "read", "write");
        List<String> all = List.of(app.token(), tokens.access(), tokens.refresh());
        List<Map<String, Object>> before = all.stream().map(this::claimsOf).toList();
        return () -> {
            for (int i = 0; i < all.size(); i++) {
                assertThat(claimsOf(all.get(i))).containsEntry("active", true).containsAllEntriesOf(before.get(i));
            }
            Pair next = app.refresh(tokens.refresh()).tokens();
            assertThat(app.isActive(next.access())).isTrue();
            app.revoke(next.refresh()).assertOk();
            assertThat(List.of(tokens.access(), next.access())).noneMatch(app::isActive);
        };
    }

    private Executable spentRefreshToken() {
        String spent = app.logIn("alice").refresh();
        Pair successor = app.refresh(spent).tokens();
        return () -> {
            assertThat(app.isActive(spent)).isFalse();
            assertThat(List.of(successor.access(), successor.refresh())).allMatch(app::isActive);
            app.refresh(spent).assertError(400, "invalid_grant");
            assertThat(List.of(successor.access(), successor.refresh())).noneMatch(app::isActive);
        };
    }

    private Executable endlessRefreshToken() {
        App steady = client("steady");
        String endless = steady.logIn("alice").refresh();
        steady.refresh(endless).assertOk();
        return () -> {
            assertThat(steady.isActive(steady.refresh(endless).tokens().access()))
                    .isTrue();
            assertThat(steady.introspect(endless).json())
                    .containsEntry("active", true)
                    .doesNotContainKey("exp");
        };
    }

    private Executable revokedTokens() {
        String access = app.token();
        Pair grant = app.logIn("alice");
        app.revoke(access).assertOk();
        app.revoke(grant.refresh()).assertOk();
        return () -> {
            assertThat(List.of(access, grant.access(), grant.refresh())).noneMatch(app::isActive);
            app.refresh(grant.refresh()).assertError(400, "invalid_grant");
        };
    }

    private Executable cutOffs() {
        Pair ofUser = app.logIn("dismissed");
        String ofClient = client("doomed").token();
        AdminApi admin = AdminApi.of(node, form.realm());
        admin.revoke("{\"subject\":\"dismissed\"}").assertOk();
        admin.revoke("{\"clientId\":\"doomed\"}").assertOk();
        List<String> later =
                List.of(app.logIn("dismissed").access(), client("doomed").token());
        return () -> {
            assertThat(List.of(ofUser.access(), ofClient)).noneMatch(api::isActive);
            app.refresh(ofUser.refresh()).assertError(400, "invalid_grant");
            assertThat(later).allMatch(api::isActive);
        };
    }

    private Executable codes() {
        WebApp web = new WebApp(client("web"));
        Browser browser = new Browser(node);
        AuthorizationGrant unspent =
                web.grant(browser.open(web.url()).logIn("alice").answered("code"));
        AuthorizationGrant spent = web.grant(browser.open(web.url()).answered("code"));
        String ofSpent = web.app().send(spent).tokens().access();
        return () -> {
            assertThat(api.isActive(web.app().send(unspent).tokens().access())).isTrue();
            assertThat(api.isActive(ofSpent)).isTrue();
            web.app().send(spent).assertError(400, "invalid_grant");
            assertThat(api.isActive(ofSpent)).isFalse();
        };
    }

    private Executable deviceCodes() {
        App tv = client("web");
        Answer pending = tv.post("device/code", "scope=read").assertOk();
        Answer approved = approve(tv.post("device/code", "scope=read"));
        Answer spent = approve(tv.post("device/code", "scope=read"));
        tv.send(poll(spent)).assertOk();
        return () -> {
            assertThat(Stream.of(approved, approve(pending))
                            .map(device -> tv.send(poll(device)).tokens().access()))
                    .allMatch(api::isActive);
            tv.send(poll(spent)).assertError(400, "invalid_grant");
        };
    }

    private Executable logins() {
        WebApp web = new WebApp(client("web"));
        Browser signedIn = new Browser(node);
        web.signIn(signedIn, "alice");
        Browser signedOut = new Browser(node);
        String idToken = web.signIn(signedOut, "alice").text("id_token");
        Browser keptCookie = new Browser(node);
        keptCookie.cookies.putAll(signedOut.cookies);
        signedOut.open(web.app().uri("connect/endSession?id_token_hint=" + idToken));
        Browser atTheForm = new Browser(node).open(web.url());
        return () -> {
            web.redeem(signedIn.open(web.urlWith("prompt=none"))).assertOk();
            assertThat(keptCookie.open(web.url()).title()).isEqualTo("Sign in");
            web.redeem(atTheForm.logIn("alice")).assertOk();
        };
    }

    private Executable consent() {
        WebApp partner = new WebApp(client("partner"));
        partner.redeem(new Browser(node).open(partner.url("read")).logIn("bob").allow())
                .assertOk();
        return () -> {
            Browser another = new Browser(node);
            partner.signIn(another, "bob", "read");
            assertThat(another.open(partner.url("write")).title()).startsWith("Allow");
        };
    }

    private Executable idToken() {
        WebApp web = new WebApp(client("web"));
        Browser browser = new Browser(node);
        String idToken = web.signIn(browser, "alice").text("id_token");
        return () -> {
            assertThat(web.app().post("idtokeninfo", "id_token=" + idToken).json())
                    .containsEntry("sub", "(usr!alice)");
            browser.open(web.app().uri("connect/endSession?id_token_hint=" + idToken));
            assertThat(browser.open(web.url()).title()).isEqualTo("Sign in");
        };
    }

    private Executable boundTokens() {
        Signer key = Signer.create();
        WebApp web = new WebApp(client("spa"));
        App spa = web.app();
        Pair tokens = spa.sendWithProof(
                        web.grant(
                                new Browser(node).open(web.url()).logIn("alice").answered("code")),
                        key)
                .tokens();
        return () -> {
            String url = spa.uri("userinfo").toString();
            Answer.get(url, "Authorization", "DPoP " + tokens.access(), "DPoP", key.proof("GET", url, tokens.access()))
                    .assertOk();
            spa.tokenInfo(tokens.access()).assertError(401, "invalid_token");
            RefreshTokenGrant refresh = new RefreshTokenGrant(new RefreshToken(tokens.refresh()));
            spa.sendWithProof(refresh, Signer.create()).assertError(400, "invalid_grant");
            assertThat(spa.sendWithProof(refresh, key).text("token_type")).isEqualTo("DPoP");
        };
    }

    private Executable spentAssertion() {
        SignedJWT spent = assertion();
        SignedJWT unspent = assertion();
        authenticate(spent).assertOk();
        return () -> {
            authenticate(spent).assertError(401, "invalid_client");
            authenticate(unspent).assertOk();
        };
    }

    private SignedJWT assertion() {
        return Signer.KNOWN.sign(Signer.claims("keyed", "keyed", app.base(), 0)
                .expirationTime(Date.from(Instant.now().plus(Duration.ofHours(1)))));
    }

    private Answer authenticate(SignedJWT assertion) {
        return client("keyed").post("access_token", "grant_type=client_credentials", assertion);
    }

    private Answer approve(Answer device) {
        Browser browser = new Browser(node).open(device.text("verification_uri_complete"));
        assertThat(browser.logIn("alice").allow().title()).isEqualTo("Device connected");
        return device;
    }

    private static DeviceCodeGrant poll(Answer device) {
        return new DeviceCodeGrant(new DeviceCode(device.text("device_code")));
    }

    private Map<String, Object> claimsOf(String token) {
        Map<String, Object> claims = app.introspect(token).assertOk().json();
        claims.remove("expires_in");
        return claims;
    }

    private App client(String id) {
        return new App(node, form.realm(), id);
    }
}

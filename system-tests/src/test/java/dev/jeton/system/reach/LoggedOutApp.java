package dev.jeton.system.reach;

import dev.jeton.system.support.AdminApi;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.WebApp;

/** A new client that takes back-channel logout. */
public record LoggedOutApp(App app, TokenInbox inbox) {
    public static LoggedOutApp create(AdminApi admin, String moreMembers) {
        TokenInbox inbox = new TokenInbox();
        String members = """
                "grantTypes":["authorization_code"],"scopes":["openid"],"skipConsent":true,"redirectUris":["%s"],"backchannelLogoutUri":"%s"%s""".formatted(WebApp.CALLBACK, inbox.url(), moreMembers);
        return new LoggedOutApp(Reach.create(admin, members), inbox);
    }

    /** Returns the ID token. The browser logs in only if it must. */
    public String signIn(Browser browser, String user) {
        WebApp web = new WebApp(app);
        browser.open(web.url());
        if (browser.page().status() == 200) {
            browser.logIn(user);
        }
        return web.redeem(browser).assertOk().text("id_token");
    }

    public void logOut(Browser browser, String idToken) {
        browser.open(app.uri("connect/endSession") + "?id_token_hint=" + idToken);
    }

    public String awaitLogoutOf(String idToken) {
        return inbox.awaitWith("sid", Reach.claim(idToken, "sid"));
    }
}

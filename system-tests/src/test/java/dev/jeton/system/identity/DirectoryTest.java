package dev.jeton.system.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.unboundid.ldap.sdk.Attribute;
import com.unboundid.ldap.sdk.Modification;
import com.unboundid.ldap.sdk.ModificationType;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Browser;
import dev.jeton.system.support.Pair;
import dev.jeton.system.support.Race;
import dev.jeton.system.support.Realms;
import dev.jeton.system.support.Signer;
import dev.jeton.system.support.WebApp;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Users of an LDAP directory. */
class DirectoryTest {
    private final Company company = Company.get();
    private final App app = company.app("server", "app");

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void userSignsInUnderAnySpellingAndKeepsTheDirectorysName(String realm) {
        App app = company.app(realm, "app");
        WebApp web = new WebApp(app);

        Pair byForm = web.signIn(new Browser(company.node), " ALICE ", "email", "groups")
                .tokens();
        Pair byMail = app.logIn("Alice@corp.example");

        assertThat(app.post("userinfo", "access_token=" + byForm.access()).json())
                .isEqualTo(Map.of(
                        "sub",
                        "(usr!alice)",
                        "subname",
                        "alice",
                        "email",
                        "alice@corp.example",
                        "groups",
                        List.of("finance", "staff")));
        assertThat(company.claimsOf(realm, byMail.access())).containsEntry("sub", "(usr!alice)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"a*b", "x)(uid=*", "Doe, John+1", "back\\slash \"quoted\"", "#hash=<zoë>;"})
    void nameWithFilterOrDnCharactersIsOnlyAName(String name) throws Exception {
        company.add(name, "group " + name);

        assertThat(company.claimsOf("server", app.logIn(name).access()))
                .containsEntry("subname", name)
                .containsEntry("groups", List.of("group " + name));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "*",
                "al*",
                "alice)(uid=*",
                "*)(|(uid=alice",
                "\\61lice",
                "alice\0",
                "uid=alice,ou=people,dc=example,dc=com"
            })
    void nameIsNoPattern(String typed) {
        assertThat(company.reasonOf(app.tryLogIn(typed, Realms.PASSWORD).assertError(400, "invalid_grant")))
                .isEqualTo("unknown_user");
    }

    @Test
    void emptyOrWrongPasswordIsRefusedAndGuessesUnderAnySpellingCountTogether() throws Exception {
        company.add("guessed");
        Browser browser = new Browser(company.node).open(new WebApp(app).url());

        assertThat(browser.submit("username", "guessed", "password", "").page().body())
                .contains("password is wrong");
        List<Answer> guesses =
                Race.of(12, i -> app.tryLogIn(i % 2 == 0 ? "guessed@corp.example" : "GUESSED", "guess " + i));

        assertThat(guesses)
                .extracting(Answer::status)
                .containsOnly(400, 429)
                .filteredOn(status -> status == 400)
                .hasSizeLessThan(8);
        assertThat(app.isActive(app.logIn("alice").access()))
                .as("on connections that have failed to bind")
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "server, userAccountControl, 514",
        "signed, accountExpires, 130000000000000000",
        "server, pwdAccountLockedTime, 000001010000Z",
        "signed, nsAccountLock, TRUE"
    })
    void disabledUserGetsNothingMoreUntilEnabled(String realm, String attribute, String value) throws Exception {
        String dn = company.add(attribute);
        App app = company.app(realm, "app");
        WebApp web = new WebApp(app);
        Browser browser = new Browser(company.node);
        Pair tokens = web.signIn(browser, attribute).tokens();

        company.ldap.modify(dn, new Modification(ModificationType.ADD, attribute, value));

        app.refresh(tokens.refresh()).assertError(400, "invalid_grant");
        app.tryLogIn(attribute, Realms.PASSWORD).assertError(400, "invalid_grant");
        app.post("userinfo", "access_token=" + tokens.access()).assertError(401, "invalid_token");
        assertThat(browser.open(web.url()).title()).startsWith("Sign in");

        company.ldap.modify(dn, new Modification(ModificationType.DELETE, attribute));
        app.refresh(tokens.refresh()).assertOk();
    }

    @ParameterizedTest
    @CsvSource({"server, pwdChangedTime", "signed, pwdLastSet"})
    void passwordThatIsChangedInTheDirectoryEndsLoginsAndRefreshTokens(String realm, String attribute)
            throws Exception {
        String dn = company.add(attribute);
        App app = company.app(realm, "app");
        WebApp web = new WebApp(app);
        Browser browser = new Browser(company.node);
        Pair tokens = web.signIn(browser, attribute).tokens();

        company.ldap.modify(dn, new Modification(ModificationType.ADD, attribute, "20260101000000Z"));

        app.refresh(tokens.refresh()).assertError(400, "invalid_grant");
        assertThat(browser.open(web.url()).title()).startsWith("Sign in");
        app.refresh(app.logIn(attribute).refresh()).assertOk();
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void newcomerWithADeletedUsersNameDoesNotInheritTheGrant(String realm) throws Exception {
        String dn = company.add("leaver-" + realm);
        App app = company.app(realm, "app");
        String refresh = app.logIn("leaver-" + realm).refresh();

        company.ldap.delete(dn);
        app.refresh(refresh).assertError(400, "invalid_grant");
        company.add("leaver-" + realm);

        app.refresh(refresh).assertError(400, "invalid_grant");
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void reuseEndsTheGrantEvenWhileItsUserIsDisabled(String realm) throws Exception {
        String dn = company.add("robbed-" + realm);
        App app = company.app(realm, "app");
        String first = app.logIn("robbed-" + realm).refresh();
        String second = app.refresh(first).tokens().refresh();

        company.ldap.modify(dn, new Modification(ModificationType.ADD, "nsAccountLock", "TRUE"));
        assertThat(company.reasonOf(app.refresh(first).assertError(400, "invalid_grant")))
                .isEqualTo("user_gone");
        company.ldap.modify(dn, new Modification(ModificationType.DELETE, "nsAccountLock"));

        app.refresh(second).assertError(400, "invalid_grant");
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void administratorsTokenDoesNotOutlastTheirEntry(String realm) throws Exception {
        String dn = company.add("boss-" + realm);
        String token = company.app(realm, "ops").logIn("boss-" + realm).access();
        Supplier<Answer> call = () -> Answer.get(
                company.node.url() + "/admin/v1/realms/" + realm + "/clients", "Authorization", "Bearer " + token);
        call.get().assertOk();

        company.ldap.delete(dn);
        company.add("boss-" + realm);

        call.get().assertError(403, "access_denied");
    }

    @ParameterizedTest
    @ValueSource(strings = {"server", "signed"})
    void trustedIssuerCanVouchForAUserOfTheDirectory(String realm) {
        App agent = company.app(realm, "agent");
        Function<String, Answer> vouchFor = user -> agent.post(
                "access_token",
                "grant_type=urn:ietf:params:oauth:grant-type:jwt-bearer&assertion="
                        + Signer.KNOWN
                                .sign(Signer.claims("https://idp.example", user, company.node.realmUrl(realm), 0))
                                .serialize());

        assertThat(company.claimsOf(realm, vouchFor.apply("alice").tokens().access()))
                .containsEntry("groups", List.of("finance", "staff"));
        vouchFor.apply("nobody").assertError(400, "invalid_grant");
    }

    @Test
    void userWhoseNameAnotherEntryHasCannotSignInByMailEither() throws Exception {
        company.add("twin");
        company.ldap.add(
                "cn=other,ou=people,dc=example,dc=com",
                new Attribute("objectClass", "inetOrgPerson"),
                new Attribute("uid", "twin"));

        assertThat(company.reasonOf(app.tryLogIn("twin@corp.example", Realms.PASSWORD)))
                .isEqualTo("unknown_user");
    }

    @Test
    void nobodyInTheDirectoryCanPoseAsAnotherKindOfUser() throws Exception {
        company.add("Admin");
        company.add("upstream.corp:alice");

        for (String name : List.of("Admin@corp.example", "upstream.corp:alice")) {
            app.tryLogIn(name, Realms.PASSWORD).assertError(400, "invalid_grant");
        }
    }

    @Test
    void directoryThatIsDownIs503AndSignsNobodyOut() throws Exception {
        String refresh = app.logIn("alice").refresh();
        Browser browser = new Browser(company.node);
        new WebApp(app).signIn(browser, "alice");
        company.ldap.shutDown(true);
        try {
            app.refresh(refresh).assertError(503, "temporarily_unavailable");
            app.tryLogIn("alice", Realms.PASSWORD).assertError(503, "temporarily_unavailable");
            assertThat(app.isActive(app.logIn("admin").access()))
                    .as("a user of the file")
                    .isTrue();
            assertThat(browser.open(new WebApp(app).url() + "&prompt=login").title())
                    .startsWith("Sign in");
        } finally {
            company.ldap.startListening();
        }

        app.refresh(refresh).assertOk();
    }

    @ParameterizedTest
    @ValueSource(strings = {"ldaps", "start-tls", "failover"})
    void directoryIsReachedOverTlsOrAtItsNextServer(String realm) {
        App app = company.app(realm, "app");

        assertThat(app.isActive(app.logIn("alice").access())).isTrue();
    }

    @ParameterizedTest
    @CsvSource({
        "untrusted, valid certification path",
        "misnamed, localhost",
        "silent, not answered in time",
        "locked-out, refuses bindDn",
        "misplaced, no such baseDn"
    })
    void directoryThatCannotBeUsedIs503AndTheLogSaysWhy(String realm, String cause) {
        company.app(realm, "app").tryLogIn("typed-secret", Realms.PASSWORD).assertError(503, "temporarily_unavailable");

        await().untilAsserted(() -> assertThat(company.node.process().output())
                .containsPattern("Cannot use the directory at [^ ]+: .*" + cause)
                .doesNotContain("typed-secret", Realms.SECRET));
    }
}

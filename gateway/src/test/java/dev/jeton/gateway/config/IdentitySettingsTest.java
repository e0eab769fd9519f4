package dev.jeton.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.browser.page.Texts;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.realm.Client;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Mistakes in the settings for claims, directories, workloads and pages. Each is refused when the file is read. */
class IdentitySettingsTest {
    private static final String GITHUB = "issuer: 'https://token.actions.githubusercontent.com', ";

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            computedClaims: {sub: user.name} => Jeton sets this claim itself
            computedClaims: {acr: "'mfa'"} => Jeton sets this claim itself
            userClaims: [amr] => Jeton sets this claim itself
            userClaims: groups email => no space or comma
            computedClaims: {a: gold} => a text needs quotes
            computedClaims: {a: user.groups} => user has no field groups
            computedClaims: {a: "scopes +"} => not valid CEL, at character 9
            computedClaims: {a: "scopes + 1"} => no matching overload
            computedClaims: {a: "duration('1h')"} => cannot have this type
            computedClaims: {a: "user.name.matches('(')"} => not valid RE2
            computedClaims: {a: "scopes.join(user.name)"} => must put in a quoted text
            computedClaims: {a: {expression: grantType, only: refresh}} => 'refresh' is not known
            clients: {a: {signInCondition: grantType}} => true or false
            clients: {a: {workloads: []}} => it lists none
            clients: {a: {identityAssertionsFrom: 'https://a.example'}} => a public client cannot
            clients: {a: {secret: x, identityAssertionsFrom: 'https://a.example'}} => not the issuer of one
            ldap: {url: 'ldap://directory.example', baseDn: dc=a} => in the clear
            ldap: {url: 'ldaps://a.example/dc=a', baseDn: dc=a} => goes into baseDn
            ldap: {url: 'ldaps://a.example', baseDn: people} => not a DN
            ldap: {url: 'ldaps://a.example', baseDn: dc=a, bindDn: cn=a} => 'bindPassword' is missing
            ldap: {url: 'ldaps://a.example', baseDn: dc=a, userFilter: '(uid={0})'} => no placeholder
            ldap: {url: 'ldaps://a.example', baseDn: dc=a, userFilter: '(a'} => not an LDAP filter
            ldap: {url: 'ldaps://a.example', baseDn: dc=a, claims: {p: userPassword}} => must not reach a token
            ldap: {url: 'ldaps://a.example', baseDn: dc=a, caFile: absent.pem} => does not exist
            ldap: {url: 'ldaps://a.example', baseDn: dc=a}, administrators: [admin] => the directory's as ldap:name
            clients: {a: {workloads: [{issuer: '', subject: a, jwksUri: 'https://a.example'}]}} => expected the token's iss
            clients: {a: {workloads: [{issuer: 'spiffe://', subject: a, jwksUri: 'https://a.example'}]}} => or a trust domain
            clients: {a: {workloads: [{issuer: 'spiffe://a', subject: 'spiffe://b/c', jwksUri: 'https://a.example'}]}} => must be in the trust domain
            clients: {a: {workloads: [{issuer: 'https://a.example', claims: {team: ''}}]}} => expected a value
            upstreams: {'a:b': {}} => a provider's id
            upstreams: {a: {issuer: 'https://a.example', clientId: a, clientSecret: a}}, users: {'upstream.a:x': {password: x}} => could have this name
            branding: {logo: 'https://cdn.example/logo.png'} => expected the path of a file
            branding: {texts: {german: {}}} => expected a language
            branding: {texts: {de: {login.titel: A}}} => Did you mean login.title?
            branding: {texts: {de: {consent.destination: Alles gut}}} => must have {host} once
            """)
    void mistakeIsNamed(String keys, String message) {
        assertThatThrownBy(() -> Fixtures.realmOf(keys))
                .isInstanceOf(Problem.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                GITHUB,
                GITHUB + "subject: '*'",
                GITHUB + "subject: 'repo:*'",
                GITHUB + "subject: 'repo:acme*'",
                GITHUB + "subject: 'repo:*/app:*'",
                GITHUB + "subject: 'environment:prod'",
                GITHUB + "subject: ['repo:acme/*', 'repo:*']",
                GITHUB + "claims: {ref: refs/heads/main}",
                GITHUB + "claims: {job_workflow_ref: acme/a}",
                GITHUB + "claims: {repository: '*'}",
                GITHUB + "claims: {repository_id: []}",
                "issuer: 'HTTPS://Token.Actions.GitHubUserContent.com:443/', jwksUri: 'https://a.example', claims: {actor: a}",
                "issuer: 'https://gitlab.com', claims: {user_login: a}",
                "issuer: 'https://ci.example'",
                "issuer: 'https://ci.example', claims: {ref: main}",
                "issuer: 'https://ci.example', subject: 'system:serviceaccount:*'"
            })
    void workloadRuleThatStrangersCouldMeetIsAMistake(String rule) {
        assertThatThrownBy(() -> withWorkload(rule))
                .isInstanceOf(Problem.class)
                .hasMessageMatching(".*workloads.*(would match|one \\*|can have a \\*).*");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                GITHUB + "subject: 'repo:acme/*'",
                GITHUB + "subject: 'repository_owner_id:65:*'",
                GITHUB + "claims: {repository_id: 456}, discovery: true",
                "issuer: 'https://gitlab.com', subject: 'project_path:acme/app:ref_type:branch:ref:main'",
                "issuer: 'https://ci.example', claims: {team: a}"
            })
    void ruleThatNamesItsOwnerMakesAConfidentialClient(String rule) {
        assertThat(withWorkload(rule).isPublic()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"de", "fr"})
    void builtInBundleHasEveryTextWithItsPlaceholder(String language) {
        Path file = Path.of("src/main/resources/dev/jeton/gateway/browser/page/texts_" + language + ".properties")
                .toAbsolutePath();

        assertThat(Fixtures.realmOf("branding: {texts: {xx: '" + file + "'}}")
                        .signIn()
                        .branding()
                        .texts()
                        .get("xx"))
                .containsOnlyKeys(Texts.english().keySet());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"scope.orders:read=See: all", " scope.orders:read = See: all", "scope.orders\\:read=See: all"})
    void scopeInABundleCanHaveAColon(String line) {
        assertThat(Texts.parse(line)).isEqualTo(Map.of("scope.orders:read", "See: all"));
    }

    private static Client withWorkload(String rule) {
        return Fixtures.realmOf("clients: {a: {workloads: [{" + rule + "}]}}")
                .fileClients()
                .get("a");
    }
}

package dev.jeton.gateway.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.yaml.Source;
import dev.jeton.gateway.realm.BrowserPolicy;
import dev.jeton.gateway.realm.JwtStyle;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.TokenPolicy;
import dev.jeton.http.Json;
import dev.jeton.schemas.events.Storage;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConfigurationTest {
    private static final URI LISTEN = URI.create("http://127.0.0.1:9999");
    private static final String FULL = """
            publicUrl: https://auth.example/
            realms:
              alpha:
                tokenStorage: client-side
                signingAlgorithm: PS384
                encryptTokens: true
                accessTokenLifetime: 1h30m
                refreshTokenLifetime: never
                tokenClaims: {tenant: Zürich, level: 3, zip: 007, tags: [a, true]}
                clients:
                  app:
                    secret: ${SECRET}
                    grantTypes: [client_credentials]
                    scopes: [read, write]
                    defaultScopes: read
                  kiosk:
                    tokenStorage: server-side
                    accessTokenLifetime: 90
                users:
                  demo:
                    password: 012345
            """;

    @TempDir
    Path folder;

    @Test
    void clientInheritsFromItsRealmAndOverrides() {
        Realm realm = parse(FULL).settings().realms().get("alpha");
        TokenPolicy app = realm.fileClients().get("app").tokens();
        TokenPolicy kiosk = realm.fileClients().get("kiosk").tokens();

        assertThat(realm.issuer()).isEqualTo("https://auth.example/oauth2/realms/root/realms/alpha");
        assertThat(List.of(app.storage(), app.accessLifetime()))
                .containsExactly(Storage.CLIENT_SIDE, Duration.ofMinutes(90));
        assertThat(List.of(kiosk.storage(), kiosk.accessLifetime()))
                .containsExactly(Storage.SERVER_SIDE, Duration.ofSeconds(90));
        assertThat(kiosk.refresh().lifetime()).isNull();
        assertThat(new String(Json.write(app.claims()), UTF_8))
                .isEqualTo("{\"tenant\":\"Zürich\",\"level\":3,\"zip\":\"007\",\"tags\":[\"a\",true]}");
        assertThat(realm.fileClients().get("app").secrets().get(0).matches("s3$cret"))
                .isTrue();
        assertThat(realm.users().get("demo").password().matches("012345")).isTrue();
    }

    @Test
    void defaultsAreServerSideEs256AndTheListeningAddress() {
        Realm realm = parse("realms: {alpha: {clients: {app: {}}}}")
                .settings()
                .realms()
                .get("alpha");

        assertThat(realm.issuer()).startsWith(LISTEN + "/oauth2/");
        assertThat(realm.jwt().algorithm()).isEqualTo(JWSAlgorithm.ES256);
        assertThat(realm.fileClients().get("app").tokens()).isEqualTo(PolicyReader.DEFAULTS);
    }

    @Test
    void letterCaseDoesNotMatterInKeysOrChoices() {
        Realm realm = parse("Realms: {alpha: {SigningAlgorithm: rs256, TOKENPROFILE: RFC9068}}")
                .settings()
                .realms()
                .get("alpha");

        assertThat(realm.jwt())
                .isEqualTo(new JwtStyle(JWSAlgorithm.RS256, JwtStyle.Profile.RFC9068, JwtStyle.SubjectFormat.COMPOUND));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true"
    })
    void fileSavedOnWindowsReadsLikeTheCleanOne(String charset, boolean mark) throws IOException {
        String text = (mark ? "\uFEFF" : "") + FULL.replace("${SECRET}", "x").replace("\n", "\r\n");
        Path file = Files.write(folder.resolve("jeton.yaml"), text.getBytes(charset));

        assertThat(Configuration.read(file, LISTEN)
                        .settings()
                        .realms()
                        .get("alpha")
                        .fileClients()
                        .get("app")
                        .tokens())
                .isEqualTo(parse(FULL)
                        .settings()
                        .realms()
                        .get("alpha")
                        .fileClients()
                        .get("app")
                        .tokens());
    }

    @Test
    void legacyCodePageIsRefusedWithItsLine() throws IOException {
        Path file = Files.write(folder.resolve("jeton.yaml"), FULL.getBytes(ISO_8859_1));

        assertThatThrownBy(() -> Configuration.read(file, LISTEN))
                .hasMessageContaining("jeton.yaml:9:")
                .hasMessageContaining("Save the file as UTF-8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            tokenStorge: client-side                 | realms.alpha.tokenStorge: this key is not known. Did you mean tokenStorage?
            tokenStorage: clientsyde                 | realms.alpha.tokenStorage: 'clientsyde' is not known. Did you mean client-side?
            signingAlgorithm: none                   | Use one of: HS256,
            tokenStorage:                            | the value is missing
            accessTokenLifetime: 1 hour              | '1 hour' is not a duration
            administrators: [root]                   | 'root' is not among the realm's users
            maxReplicationLag: 1s                    | between 2s and 7d
            clients: {a: {previousSecret: hunter2}}  | there is a previousSecret but no secret
            clients: {jeton-console: {}}             | the console's own
            accessTokenLifetime: 1h30                | is not a duration
            accessTokenLifetime: 0                   | between 1s and 3650d
            accessTokenLifetime: never               | is not a duration
            refreshGracePeriod: 121s                 | between 0s and 120s
            compressTokens: true                     | only encrypted tokens can be compressed
            encryptTokens: maybe                     | expected true or false
            issuer: auth.example                     | expected an http or https URL
            tokenClaims: {sub: me}                   | tokenClaims.sub: Jeton sets this claim itself
            tokenClaims: &loop {a: *loop}            | nested more than
            clients: [app]                           | expected keys here
            clients: {a: {}, a: {}}                  | appears twice
            clients: {a: {secret: '${MISSING}'}}     | the environment variable MISSING is not set
            clients: {a: {secret: ''}}               | clients.a.secret: it is empty
            clients: {a: {secret: x, secretHash: y}} | Keep one of them
            clients: {a: {secretHash: hunter2}}      | jeton hash-secret
            clients: {a: {secret: *hunter2}}         | not valid YAML
            clients: {a: {secret: !hunter2 }}        | Put quotes around it
            clients: {a: {secret: "hunter2" x}}      | not valid YAML
            clients: {a: {grantTypes: [client_credentials]}} | Give it a secret
            clients: {a: {grantTypes: [implicit]}}   | 'implicit' is not known
            clients: {a: {defaultScopes: [read]}}    | 'read' is not among the client's scopes
            clients: {a: {scopes: 'read, write'}}    | Write a list
            clients: {a: {redirectUris: [/cb]}}      | expected an absolute URI
            clients: {a: {redirectUris: ['javascript:x']}} | expected an absolute URI
            clients: {a: {allowedOrigins: ['*']}}    | expected an origin
            clients: {a: {jwksUri: 'http://keys.example'}} | expected an https URL
            clients: {a: {jwks: {keys: [{kty: oct, k: hunter2}]}}} | it must have public keys
            clients: {a: {secret: x, grantTypes: [token_exchange]}} | 'tokenExchange' is missing
            upstream: {issuer: 'https://idp.example'} | 'clientId' is missing
            scopeClaims: {x: [sub]}                  | Jeton sets this claim itself
            users: {'upstream:u': {password: p}}     | not start with upstream:
            users: {u: {}}                           | the user has no password
            {subjectFormat: plain, clients: {x: {}}, users: {x: {password: p}}} | could pose as the other
            """)
    void mistakeIsNamedWithFileLineAndAWayOut(String line, String expected) {
        assertThatThrownBy(() -> parse("realms:\n  alpha:\n    " + line + "\n"))
                .isInstanceOf(Problem.class)
                .hasMessageStartingWith("jeton.yaml:3: ")
                .hasMessageContaining(expected)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void regionsAreReadAndTheirMistakesNamed() {
        assertThat(parse("realms: {a: {}}\nregions: {EU: {url: 'https://eu.example/'}, us: {retired: yes}}")
                        .settings()
                        .regions())
                .isEqualTo(Map.of(
                        "eu",
                        new Settings.Region(URI.create("https://eu.example"), false),
                        "us",
                        new Settings.Region(null, true)));
        assertThatThrownBy(() -> parse("realms: {a: {}}\nregions: {eu.west: {}}"))
                .hasMessageContaining("lower-case letters");
        assertThatThrownBy(() -> parse("realms: {a: {}}\nregions: {eu: {}, EU: {}}"))
                .hasMessageContaining("cannot tell this name");
    }

    @Test
    void consoleRedirectsToItsOwnPortAlone() {
        BrowserPolicy console = parse("realms: {a: {administrators: [u], users: {u: {password: p}}}}")
                .settings()
                .realms()
                .get("a")
                .fileClients()
                .get("jeton-console")
                .browser();

        assertThat(Stream.of(LISTEN + "/console/", "http://127.0.0.1:1/console/")
                        .map(uri -> console.redirectUris().resolve(uri).isPresent()))
                .containsExactly(true, false);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "# nothing",
                "just text",
                "realms:",
                "realms: {'a/b': {}}",
                "realms: {a: {issuer: 'http://x'}, b: {issuer: 'http://x'}}"
            })
    void fileWithoutUsableRealmsIsRefused(String text) {
        assertThatThrownBy(() -> parse(text)).isInstanceOf(Problem.class).hasMessageStartingWith("jeton.yaml:");
    }

    @Test
    void tokenTooLargeForProxiesIsReportedAndOneTooLargeForJetonRefused() {
        String config = "realms: {alpha: {tokenStorage: client-side, tokenClaims: {big: %s}, clients: {app: {}}}}";

        assertThat(parse(config.formatted("x".repeat(4_000))).warnings()).isEmpty();
        assertThat(parse(config.formatted("x".repeat(7_000))).warnings())
                .singleElement()
                .asString()
                .contains("the client app", "8 KiB");
        assertThatThrownBy(() -> parse(config.formatted("x".repeat(14_000)))).hasMessageContaining("16 KiB");
    }

    private static Configuration parse(String text) {
        return Configuration.parse(new Source("jeton.yaml", text, Map.of("SECRET", "s3$cret")), LISTEN);
    }
}

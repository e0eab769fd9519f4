package dev.jeton.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SecurityProfile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Settings for profiles, certificates, encryption and other protections that contradict each other, or lack something. */
class SecuritySettingsTest {
    private static final String KEYED = "jwksUri: 'https://a.example/keys', ";

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            secret: x => in no other way
            privateKeyJwt: false, secret: x => in no other way
            grantTypes: [password] => forbids the password grant
            requirePushedRequests: false => needs pushed requests
            requirePkce: false => needs PKCE
            requireDpop: false => needs DPoP or certificateBoundTokens
            rotateRefreshTokens: true => forbids rotation
            redirectUris: ['http://app.example/cb'] => plain http on loopback alone
            responseTypes: [code id_token] => allows code alone
            """)
    void clientThatContradictsFapi2IsRefusedWhereverTheProfileIsSet(String keys, String message) {
        assertRefused("clients: {a: {securityProfile: fapi2, " + KEYED + keys + "}}", message);
        assertRefused("securityProfile: FAPI2, clients: {a: {" + KEYED + keys + "}}", message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            securityProfile: fapi2, codeLifetime: 61s => at most 60s
            securityProfile: fapi2, pushedRequestLifetime: 10m => less than 10m
            securityProfile: fapi2, idTokenAlgorithm: RS256 => PS256 and ES256
            securityProfile: fapi2, signingAlgorithm: HS256 => PS256 and ES256
            securityProfile: fapi2, users: {a: {password: x}}, administrators: [a] => from root
            securityProfile: fapi2, clients: {a: {}} => authenticates with jwks
            securityProfile: fapi2, clients: {a: {securityProfile: none}} => holds for all
            securityProfile: fapi2, issuer: 'http://id.example', clients: {a: {jwksUri: 'https://a.example'}} => with https
            signingAlgorithm: RS256, clients: {a: {securityProfile: fapi2, tokenStorage: client-side, jwksUri: 'https://a.example'}} => the realm's signingAlgorithm
            backchannel: {webhook: 'http://a.example', webhookSecret: x} => expected an https URL
            backchannel: {webhook: 'https://a.example'} => 'webhookSecret' is missing
            computedClaims: {authorization_details: scopes} => Jeton sets this claim itself
            """)
    void realmsMistakeIsNamed(String keys, String message) {
        assertRefused(keys, message);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            tlsClientAuth: {subjectDn: CN=a} => Give the realm a clientCaFile
            tlsClientAuth: {subjectDn: /O=a/CN=b} => no distinguished name
            tlsClientAuth: {} => exactly one of
            tlsClientAuth: {sanDns: a, sanUri: b} => exactly one of
            tlsClientAuth: {sanIp: a.example} => expected an IP address
            tlsClientAuth: {selfSigned: true} => among its keys
            tlsClientAuth: {sanDns: a}, secret: x => another way to authenticate
            certificateBoundTokens: true, requireDpop: true => bound to one thing
            jwksUri: 'https://a.example', privateKeyJwt: false => no way to authenticate
            requireSignedRequests: true => no key to sign with
            idTokenEncryption: {algorithm: ECDH-ES} => has no key for ECDH-ES
            jwksUri: 'https://a.example', userinfoEncryption: {algorithm: RSA1_5} => 'RSA1_5' is not known
            sectorIdentifier: a.example => only with subjectType: pairwise
            subjectType: pairwise, standardIdTokens: false => real name
            authorizationDetailsTypes: [payment] => does not define 'payment'
            secret: x, grantTypes: [ciba] => Give the realm a backchannel
            grantTypes: [ciba] => a public client cannot
            responseTypes: [implicit] => expected code, id_token, token
            responseTypes: [token], requireDpop: true => cannot be bound
            mayAct: {sub: a} => names no client
            """)
    void clientsMistakeIsNamed(String keys, String message) {
        assertRefused("clients: {a: {" + keys + "}}", message);
    }

    @Test
    void profileShortensWhatItsRealmLeavesLong() {
        Realm realm = Fixtures.realmOf(
                "codeLifetime: 10m, pushedRequestLifetime: 10m, clients: {a: {" + KEYED + "securityProfile: fapi2}}");
        SecurityProfile profile = realm.fileClients().get("a").protection().profile();

        assertThat(profile.codeLifetimeIn(realm)).hasSeconds(60);
        assertThat(profile.pushLifetimeIn(realm)).hasSeconds(599);
        assertThat(realm.profile().codeLifetimeIn(realm)).hasMinutes(10);
    }

    private static void assertRefused(String keys, String message) {
        assertThatThrownBy(() -> Fixtures.realmOf(keys))
                .isInstanceOf(Problem.class)
                .hasMessageContaining(message);
    }
}

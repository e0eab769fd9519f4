package dev.jeton.gateway.admin.am;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.gateway.config.text.Problem;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AmTranslationTest {
    @Test
    void settingsAreCarriedOverWhetherBareOrWrapped() {
        AmTranslation shop = translate("""
                "status": {"inherited": false, "value": "Active"}, "clientType": "confidential", "userpassword": "from AM",
                "clientName": ["en|Shop"], "scopes": {"inherited": false, "value": ["read", "[Empty]"]}, "defaultScopes": ["cn"],
                "redirectionUris": ["https://shop.example/cb"], "accessTokenLifetime": 240, "refreshTokenLifetime": -1,
                "authorizationCodeLifetime": 0, "grantTypes": ["authorization_code", "refresh_token"], "isConsentImplied": true,
                "require_pushed_authorization_requests": true, "subjectType": "Public", "treeName": "[Empty]", "jwksUri": null,
                "defaultMaxAge": 600, "defaultMaxAgeEnabled": false
                """, """
                , "overrideOAuth2ClientConfig": {"providerOverridesEnabled": true, "statelessTokensEnabled": true, "tokenEncryptionEnabled": true}
                """);

        assertThat(shop.losses()).isEmpty();
        assertThat(shop.client())
                .containsAllEntriesOf(Map.of(
                        "clientId", "my shop",
                        "name", "Shop",
                        "secret", "from AM",
                        "scopes", List.of("read", "cn"),
                        "resources", List.of(),
                        "accessTokenLifetime", "240",
                        "refreshTokenLifetime", "never",
                        "tokenStorage", "client-side"))
                .containsAllEntriesOf(Map.of(
                        "skipConsent", true, "requirePushedRequests", true, "encryptTokens", true, "disabled", false));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "subjectType": "pairwise"                                     | subjectType                      | WEAKENS
            "backchannel_logout_uri": "http://a.example"                  | backchannel_logout_uri           | WEAKENS
            "authorizationCodeLifetime": 30                               | authorizationCodeLifetime        | WEAKENS
            "aSettingOfANewerAm": "strict"                                | aSettingOfANewerAm               | WEAKENS
            "accessTokenLifetime": {"inherited": true}                    | accessTokenLifetime              | WEAKENS
            "tokenEndpointAuthMethod": "tls_client_auth"                  | mTLSSubjectDN                    | FATAL
            "tokenEndpointAuthMethod": "private_key_jwt"                  | publicKeyLocation                | FATAL
            "authorizationCodeLifetime": 300                              | authorizationCodeLifetime        | HARMLESS
            "grantTypes": ["implicit"]                                    | grantTypes                       | HARMLESS
            "grantTypes": ["client_credentials"], "clientType": "public"  | grantTypes                       | HARMLESS
            "grantTypes": ["authorization_code"], "responseTypes": ["token"] | responseTypes                 | HARMLESS
            "redirectionUris": ["https://*.example/cb"]                   | redirectionUris                  | HARMLESS
            "jwksUri": "https://a.example/keys"                           | jwksUri                          | HARMLESS
            "refreshTokenGracePeriod": 600                                | refreshTokenGracePeriod          | HARMLESS
            """)
    void whatIsLostIsListedAndAWeakerClientIsDisabled(String fields, String field, Loss.Weight weight) {
        AmTranslation translated = translate("\"userpassword\": \"s\", " + fields, "");

        assertThat(translated.losses())
                .extracting(loss -> loss.field() + " " + loss.weight())
                .containsExactly(field + " " + weight);
        assertThat(translated.client())
                .containsEntry("disabled", weight == Loss.Weight.WEAKENS)
                .containsEntry("grantTypes", List.of())
                .containsEntry("redirectUris", List.of())
                .doesNotContainKey("jwksUri");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"tokenEndpointAuthMethod\": \"none\"",
                "\"clientType\": \"Confidental\"",
                "\"clientType\": \"[Empty]\""
            })
    void clientIsPublicOnlyIfAmSaysExactlyThat(String fields) {
        assertThat(translate(fields, "").client()).doesNotContainKey("public");
    }

    @Test
    void overridesCountOnlyWhenTheyAreOnAndTheProviderCanForbidSkippingConsent() {
        AmTranslation translated =
                translate("\"isConsentImplied\": true, \"status\": \"Inactive\", \"clientType\": \"Public\"", """
                , "overrideOAuth2ClientConfig": {"providerOverridesEnabled": false, "statelessTokensEnabled": true, "oidcClaimsScript": "a"},
                "_provider": {"consent": {"clientsCanSkipConsent": false}}
                """);

        assertThat(translated.losses()).isEmpty();
        assertThat(translated.client())
                .doesNotContainKey("tokenStorage")
                .containsAllEntriesOf(Map.of("skipConsent", false, "disabled", true));
    }

    @Test
    void providersRestrictionsAreCarriedOverOrListed() {
        AmTranslation translated =
                translate("\"userpassword\": \"s\", \"grantTypes\": [\"authorization_code\", \"password\"]", """
                , "_provider": {"advancedOAuth2Config": {"grantTypes": ["authorization_code"], "codeVerifierEnforced": "true",
                "requirePushedAuthorizationRequests": true}}
                """);

        assertThat(translated.losses()).extracting(Loss::field).containsExactly("grantTypes");
        assertThat(translated.client()).containsEntry("requirePkce", true);
        assertThat(translated.client())
                .containsAllEntriesOf(Map.of(
                        "grantTypes", List.of("authorization_code"), "requirePushedRequests", true, "disabled", false));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[]",
                "{}",
                "{\"application\": {}}",
                "{\"application\": {\"a\": 1}}",
                "{\"application\": {\"a\": {}}}"
            })
    void fileThatIsNoExportIsRefusedByName(String text) {
        assertThatThrownBy(() -> AmClient.allIn(text, "wrong.json"))
                .isInstanceOf(Problem.class)
                .hasMessageStartingWith("wrong.json ");
    }

    private static AmTranslation translate(String fields, String sections) {
        String export =
                "{\"application\": {\"my shop\": {\"coreOAuth2ClientConfig\": {" + fields + "}" + sections + "}}}";
        return new AmTranslation(AmClient.allIn(export, "export.json").get(0));
    }
}

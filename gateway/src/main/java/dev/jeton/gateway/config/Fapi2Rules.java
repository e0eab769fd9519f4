package dev.jeton.gateway.config;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.GrantType;
import dev.jeton.gateway.realm.KeyAuth;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RedirectUris;
import dev.jeton.gateway.realm.SecurityProfile;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.schemas.events.Storage;
import java.net.URI;
import java.util.stream.Stream;

/** Refuses the settings that contradict {@code securityProfile: fapi2}. Those that are left out get the profile's values elsewhere. */
final class Fapi2Rules {
    private Fapi2Rules() {}

    static void checkRealm(Section section, Realm realm) {
        checkShared(section);
        SignIn.Lifetimes lifetimes = realm.signIn().lifetimes();
        refuseIf(
                lifetimes.code().compareTo(SecurityProfile.LONGEST_FAPI2_CODE) > 0,
                section,
                "codeLifetime",
                "allows at most 60s");
        refuseIf(
                lifetimes.pushedRequest().compareTo(SecurityProfile.LONGEST_FAPI2_PUSH) > 0,
                section,
                "pushedRequestLifetime",
                "allows less than 10m");
        refuseIf(!isAllowed(realm.signIn().idTokenAlgorithm()), section, "idTokenAlgorithm", "allows PS256 and ES256");
        refuseIf(!isAllowed(realm.jwt().algorithm()), section, "signingAlgorithm", "allows PS256 and ES256");
        refuseIf(
                !realm.administrators().isEmpty(),
                section,
                "administrators",
                "allows no public client, and the console is one. Administer this realm from root");
    }

    static void checkClient(Section section, Client client, Realm realm) {
        checkShared(section);
        checkCredentials(section, client);
        refuseIf(client.may(GrantType.PASSWORD), section, "grantTypes", "forbids the password grant");
        refuseIf(isOff(section, "requirePushedRequests"), section, "requirePushedRequests", "needs pushed requests");
        refuseIf(
                isOff(section, ProtectionReader.REQUIRE_DPOP) && !section.flag(ProtectionReader.CERTIFICATE_BOUND),
                section,
                ProtectionReader.REQUIRE_DPOP,
                "needs DPoP or certificateBoundTokens");
        refuseIf(
                client.browser().redirectUris().registered().stream().anyMatch(Fapi2Rules::isPlainHttp),
                section,
                "redirectUris",
                "allows plain http on loopback alone");
        if (client.tokens().storage() == Storage.CLIENT_SIDE
                && !isAllowed(realm.jwt().algorithm())) {
            throw contradiction(
                    section,
                    ProtectionReader.PROFILE,
                    "allows PS256 and ES256, and the realm's signingAlgorithm is "
                            + realm.jwt().algorithm() + ". Use tokenStorage: server-side");
        }
        if (isPlainHttp(realm.baseUrl()) || isPlainHttp(realm.issuer())) {
            throw contradiction(section, ProtectionReader.PROFILE, "needs a publicUrl and an issuer with https");
        }
    }

    private static void checkShared(Section section) {
        refuseIf(section.flag("rotateRefreshTokens"), section, "rotateRefreshTokens", "forbids rotation");
        refuseIf(isOff(section, ProtectionReader.REQUIRE_PKCE), section, ProtectionReader.REQUIRE_PKCE, "needs PKCE");
    }

    private static void checkCredentials(Section section, Client client) {
        if (client.keyAuth() instanceof KeyAuth.None
                || !client.secrets().isEmpty()
                || !client.workloads().isEmpty()) {
            String key = Stream.concat(ClientReader.SECRET_KEYS.stream(), Stream.of("workloads"))
                    .filter(name -> section.get(name).isPresent())
                    .findFirst()
                    .orElse(ProtectionReader.PROFILE);
            throw contradiction(
                    section,
                    key,
                    "needs a client that authenticates with jwks, jwksUri or tlsClientAuth, and in no other way");
        }
    }

    private static boolean isAllowed(JWSAlgorithm algorithm) {
        return SecurityProfile.FAPI2_ALGORITHMS.contains(algorithm);
    }

    private static boolean isOff(Section section, String key) {
        return section.get(key).isPresent() && !section.flag(key);
    }

    private static boolean isPlainHttp(String url) {
        URI parsed = URI.create(url);
        return "http".equalsIgnoreCase(parsed.getScheme())
                && !RedirectUris.isLoopbackHost(String.valueOf(parsed.getHost()));
    }

    private static void refuseIf(boolean contradicts, Section section, String key, String rule) {
        if (contradicts && section.get(key).isPresent()) {
            throw contradiction(section, key, rule);
        }
    }

    private static Problem contradiction(Section section, String key, String rule) {
        String what = "the profile fapi2 " + rule + ".";
        return section.get(key).map(value -> value.error(what)).orElseGet(() -> section.error(what));
    }
}

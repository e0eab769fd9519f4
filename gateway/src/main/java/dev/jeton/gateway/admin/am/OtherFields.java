package dev.jeton.gateway.admin.am;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Weighs the fields of an AM client for which Jeton has no setting. */
final class OtherFields {
    /** Values that ask for nothing: AM's defaults, which are Jeton's behaviour too. */
    private static final Set<String> NEUTRAL = Set.of("false", "0", "provider", "json", "public");

    private static final Map<String, String> NEUTRAL_BY_FIELD = Map.of(
            "authorizationCodeLifetime", "120",
            "jwtTokenLifetime", "3600",
            "idTokenSignedResponseAlg", "rs256",
            "tokenEndpointAuthSigningAlgorithm", "rs256");

    /** These count only beside a switch, which is weighed in their place. Or they tune AM itself. */
    private static final Pattern DEPENDENT = Pattern.compile(
            "defaultMaxAge|scopesPolicySet|remoteConsentServiceId|providerOverridesEnabled"
                    + "|jwksCacheTimeout|jwkStoreCacheMissCacheTime|authorizationResponseSigningAlgorithm|requestParameterEncryptedEncryptionAlgorithm"
                    + "|idTokenEncryption(?:Algorithm|Method)|(?:tokenIntrospection|userinfo)(?:Encrypted|Signed)Response\\w++");

    /** These inform, or let the client do more. Any other field may protect it, and counts as if it did. */
    private static final Pattern HARMLESS = Pattern.compile(
            "agentgroup|name|descriptions|contacts|(?:client|logo|policy)Uri|tosURI|software(?:Identity|Version)"
                    + "|customProperties|claims|overrideableOIDCClaims|requestUris|claimsRedirectionUris|clientSessionUri|mixUpMitigation|updateAccessToken"
                    + "|(?:accessToken|oidc)MayActScript|tokenExchangeAuthLevel|idTokenSignedResponseAlg|secretLabelIdentifier|sectorIdentifierUri"
                    + "|backchannel_logout_session_required|mTLS(?:SubjectDN|TrustedCert)|idTokenPublicEncryptionKey|clientJwtPublicKey");

    private static final Map<String, String> CONSEQUENCES = Map.of(
            "idTokenEncryptionEnabled", "its ID tokens would not be encrypted, until you set idTokenEncryption",
            "defaultMaxAgeEnabled", "an older login would do, unless it sends max_age",
            "defaultAcrValues", "its users would sign in as all others do",
            "treeName", "its users would sign in as all others do",
            "authorizationCodeLifetime", "the realm's codeLifetime applies",
            "jwtTokenLifetime", "the realm's idTokenLifetime applies",
            "idTokenSignedResponseAlg", "the realm's idTokenAlgorithm applies");

    private OtherFields() {}

    static Optional<Loss> weigh(String field, Object value) {
        String text = String.valueOf(value).toLowerCase(Locale.ROOT);
        // A plug-in's class is AM's own unless someone has changed it.
        boolean builtIn = field.endsWith("Class") && text.startsWith("org.forgerock.");
        if (builtIn
                || NEUTRAL.contains(text)
                || text.equals(NEUTRAL_BY_FIELD.get(field))
                || DEPENDENT.matcher(field).matches()) {
            return Optional.empty();
        }
        boolean harmless = HARMLESS.matcher(field).matches() || isLongerThanJetons(field, text);
        String consequence = field.matches(".*(Script|PluginType|Class)")
                ? "Jeton runs no scripts or plug-ins"
                : "Jeton has no such setting";
        return Optional.of(new Loss(
                field,
                harmless ? Loss.Weight.HARMLESS : Loss.Weight.WEAKENS,
                CONSEQUENCES.getOrDefault(field, consequence)));
    }

    private static boolean isLongerThanJetons(String field, String seconds) {
        return field.endsWith("Lifetime")
                && NEUTRAL_BY_FIELD.containsKey(field)
                && seconds.matches("\\d{1,18}")
                && Long.parseLong(seconds) > Long.parseLong(NEUTRAL_BY_FIELD.get(field));
    }
}

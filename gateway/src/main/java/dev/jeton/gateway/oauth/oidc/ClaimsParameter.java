package dev.jeton.gateway.oauth.oidc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.SignIn;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Json;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.AuthorizationRequest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Reads {@code claims} (OpenID Connect Core 5.5). A client can name only claims that one of its scopes would reveal, and others are ignored. */
public final class ClaimsParameter {
    private static final int MAX_BYTES = 4 << 10;
    private static final int MAX_VALUE = 512;
    private static final int MAX_ACR_VALUES = 8;

    private ClaimsParameter() {}

    /** The request must have its scopes and its other terms already. */
    public static void addTo(AuthorizationRequest.Builder asked, Parameters parameters, Realm realm, Client client) {
        if (!client.oidc().claimsParameter()
                || !asked.getScopesList().contains(SignIn.OPENID)
                || parameters.optional("claims").isEmpty()) {
            return;
        }
        Map<String, Object> claims = Optional.of(parameters.required("claims"))
                .filter(json -> json.getBytes(UTF_8).length <= MAX_BYTES)
                .flatMap(Json::parseObject)
                .orElseThrow(() -> invalid("one JSON object of at most 4 KiB"));
        Set<String> allowed = realm.signIn().claimsOf(client.scopes());
        Map<?, ?> idToken = objectIn(claims, "id_token");
        Map<?, ?> userinfo = objectIn(claims, "userinfo");
        asked.getTermsBuilder()
                .addAllIdTokenClaims(namesIn(idToken, allowed))
                .addAllUserinfoClaims(namesIn(userinfo, allowed));

        // 5.5.1: an answer for another user is no answer.
        valuesIn(objectIn(idToken, "sub")).findFirst().ifPresent(asked::setExpectedSubject);
        // 5.5.1.1.
        Map<?, ?> acr = objectIn(idToken, Identity.ACR);
        List<String> acrValues = valuesIn(acr).limit(MAX_ACR_VALUES).toList();
        if (!acrValues.isEmpty()) {
            asked.clearAcrValues()
                    .addAllAcrValues(acrValues)
                    .setAcrEssential(Boolean.TRUE.equals(acr.get("essential")));
        }
    }

    private static Map<?, ?> objectIn(Map<?, ?> parent, String name) {
        Object member = parent.get(name);
        if (member != null && !(member instanceof Map)) {
            throw invalid("JSON in which " + name + " is an object");
        }
        return member == null ? Map.of() : (Map<?, ?>) member;
    }

    private static List<String> namesIn(Map<?, ?> requests, Set<String> allowed) {
        return requests.keySet().stream()
                .map(String::valueOf)
                .filter(allowed::contains)
                .toList();
    }

    private static Stream<String> valuesIn(Map<?, ?> request) {
        Stream<?> values = request.get("values") instanceof List<?> several
                ? several.stream()
                : Stream.ofNullable(request.get("value"));
        return values.map(value -> {
            if (!(value instanceof String text) || text.isEmpty() || text.length() > MAX_VALUE) {
                throw invalid("JSON in which the values of sub and acr are texts of 1 to " + MAX_VALUE + " characters");
            }
            return text;
        });
    }

    private static Refusal invalid(String expected) {
        return ErrorCode.INVALID_REQUEST.because(
                "malformed_parameter", "The parameter claims must be " + expected + ".");
    }
}

package dev.jeton.gateway.oauth.introspection;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.Payload;
import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.http.ClientCredentials;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.keys.RealmKey;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.TokenResolver;
import dev.jeton.gateway.token.format.Access;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.gateway.token.format.Subject;
import dev.jeton.gateway.token.identity.Subjects;
import dev.jeton.http.Json;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.events.TokenKind;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** {@code introspect} (RFC 7662). */
public final class IntrospectionEndpoint {
    public static final String ROUTE = "introspect";

    public static final String WHOLE_REALM = "am-introspect-all-tokens";
    public static final String ANY_REALM = "am-introspect-all-tokens-any-realm";
    private static final String SIGNED = "token-introspection+jwt";
    private static final Map<String, Object> INACTIVE = Map.of("active", false);

    private final TokenResolver resolver;
    private final Subjects subjects;
    private final Supplier<KeySet> keys;

    public IntrospectionEndpoint(TokenResolver resolver, Supplier<KeySet> keys, Subjects subjects) {
        this.subjects = subjects;
        this.keys = keys;
        this.resolver = resolver;
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        // RFC 7662 2.1: the caller must prove who it is, which a public client cannot.
        if (request.client().isPublic()) {
            throw ClientCredentials.failed("public_client")
                    .asFailedProof(
                            Refusal.Party.CLIENT, Optional.of(request.client().id()));
        }
        return resolver.resolve(request.form().required("token"), request.request())
                .thenApply(presented -> respond(describe(presented, request), request));
    }

    // RFC 9701.
    private Response respond(Map<String, Object> answer, ClientRequest request) {
        if (!request.request().http().accepts(SIGNED)) {
            return Response.json(answer);
        }
        Map<String, Object> claims = Map.of(
                "iss",
                request.realm().issuer(),
                "aud",
                request.client().id(),
                "iat",
                Claims.seconds(request.nowMs()),
                "token_introspection",
                answer);
        RealmKey key = keys.get().inUse(KeySpec.identity(request.realm(), request.client()), request.nowMs());
        return Response.text(
                200, "application/" + SIGNED, key.sign(new JOSEObjectType(SIGNED), new Payload(Json.write(claims))));
    }

    private Map<String, Object> describe(PresentedToken presented, ClientRequest request) {
        Realm realm =
                request.request().settings().realms().get(presented.grant().getRealm());
        // RFC 7662 2.2: a token that the caller may not see is simply inactive.
        if (!presented.isActive() || !presented.isOAuthToken() || realm == null || !maySee(presented, request)) {
            return INACTIVE;
        }
        Map<String, Object> answer = new LinkedHashMap<>(48);
        answer.put("active", true);
        answer.putAll(presented.claims(realm, request.nowMs()));
        answer.put("scope", String.join(" ", presented.token().getScopesList()));
        answer.put("user_id", Subject.of(presented.grant()).name());
        answer.put("username", Subject.of(presented.grant()).name());
        if (presented.is(TokenKind.REFRESH_TOKEN)) {
            answer.put("token_type", "refresh_token");
        }
        if (presented.belongsTo(request.realm(), request.client())) {
            subjects.hideUser(answer, realm, request.client(), presented.grant());
        }
        return answer;
    }

    private static boolean maySee(PresentedToken presented, ClientRequest request) {
        Client caller = request.client();
        if (presented.belongsTo(request.realm(), caller)) {
            return true;
        }
        // An API that checks only "active" must not take a refresh token for an access token.
        if (!presented.is(TokenKind.ACCESS_TOKEN)
                && request.form()
                        .optional("token_type_hint")
                        .filter("refresh_token"::equals)
                        .isEmpty()) {
            return false;
        }
        return caller.scopes().contains(ANY_REALM)
                || (presented.isOf(request.realm())
                        && (caller.scopes().contains(WHOLE_REALM)
                                || Access.of(presented.token()).audience().names(caller.id())));
    }
}

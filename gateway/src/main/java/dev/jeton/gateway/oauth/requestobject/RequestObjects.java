package dev.jeton.gateway.oauth.requestobject;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Json;
import dev.jeton.http.Parameters;
import dev.jeton.http.Refusal;
import dev.jeton.verifier.internal.Uris;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Opens a request object, given by value or by reference. Only its own parameters count (RFC 9101 5). Thread-safe. */
public record RequestObjects(Fetcher fetcher) {
    private static final String MEDIA_TYPE = "application/oauth-authz-req+jwt";
    private static final Pattern TYPE = Pattern.compile("(?i)(?:application/)?(?:oauth-authz-req\\+)?jwt");

    /** FAPI 2.0 Message Signing 5.3.1. */
    private static final long LONGEST_FAPI2_LIFE_MS = Duration.ofHours(1).toMillis();

    /** The parameters of an authorization request: those of its request object, or these if it has none. */
    public CompletableFuture<Parameters> resolve(Parameters outer, Client client, Request request) {
        Optional<String> value = outer.optional("request");
        Optional<String> uri = outer.optional("request_uri");
        if (value.isEmpty() && uri.isEmpty()) {
            if (client.protection().requireSignedRequests()) {
                throw ErrorCode.INVALID_REQUEST.because(
                        "request_unsigned", "This client must send its request as a signed request object.");
            }
            return completedFuture(outer);
        }
        if (value.isPresent() && uri.isPresent()) {
            throw ErrorCode.INVALID_REQUEST.because("request_uri", "Send a request or a request_uri, and not both.");
        }
        return value.map(CompletableFuture::completedFuture)
                .orElseGet(() -> fetch(uri.orElseThrow(), client, request))
                .thenCompose(text -> verify(text, client, request))
                .thenApply(RequestObjects::parametersOf);
    }

    /** Completes only with one that the client has signed, for this realm and for now. */
    public CompletableFuture<ForeignJwt> verify(String text, Client client, Request request) {
        PublicKeys keys = client.keys();
        if (keys == null) {
            throw ErrorCode.REQUEST_NOT_SUPPORTED.because(
                    "request_object",
                    "This client has no keys to sign a request object with. Push the request instead.");
        }
        List<JWSAlgorithm> algorithms = client.protection().requestAlgorithms();
        ForeignJwt object = ForeignJwt.parse(text)
                .filter(jwt -> jwt.isSignedWithOneOf(algorithms))
                .orElseThrow(() -> invalid(
                        "request_object_malformed",
                        "must be a JWT whose standard claims have their types, signed with one of " + algorithms));
        return object.isSignedByOneOf(keys, fetcher).thenApply(signed -> {
            if (!signed) {
                throw invalid("request_object_signature", "is not signed by one of the client's keys");
            }
            checkParties(object, client, request.realm());
            checkTimes(object, client, request.nowMs());
            return object;
        });
    }

    public static Parameters parametersOf(ForeignJwt object) {
        return Parameters.of(
                (Map<?, ?>) Json.parseExactly(object.signed().getPayload().toString())
                        .orElseThrow(() ->
                                invalid("request_object_malformed", "repeats a member, or has a number out of range")));
    }

    // Only from where the client has registered, so that a browser cannot have Jeton call just any address (RFC 9101
    // 10.4.1).
    private CompletableFuture<String> fetch(String given, Client client, Request request) {
        Set<URI> registered = client.browser().requestUris();
        if (registered.isEmpty()) {
            throw ErrorCode.REQUEST_URI_NOT_SUPPORTED.because(
                    "request_uri",
                    "A request_uri must come from the par endpoint, since this client has registered none.");
        }
        URI url = registered.stream()
                .filter(known -> Uris.areEqual(known.toString(), given.split("#", 2)[0]))
                .findFirst()
                .orElseThrow(() -> ErrorCode.INVALID_REQUEST_URI.because(
                        "request_uri", "This request_uri is not registered for the client."));
        return Refusal.mapping(
                () -> fetcher.guarded()
                        .fetchText(
                                url,
                                MEDIA_TYPE + ", application/jwt, */*",
                                !client.isStranger()
                                        || request.realm().clientPolicy().names(url)),
                refusal -> refusal.code().status() < 500
                        ? ErrorCode.INVALID_REQUEST_URI.because(refusal.reason(), refusal.description())
                        : refusal);
    }

    private static void checkParties(ForeignJwt object, Client client, Realm realm) {
        JOSEObjectType type = object.signed().getHeader().getType();
        // RFC 9101 10.8: the client's other JWTs, such as its assertions, must not pass as requests.
        if ((type != null && !TYPE.matcher(type.getType()).matches())
                || object.text("sub").equals(client.id())) {
            throw invalid("request_object_malformed", "has the typ or the sub of another kind of JWT");
        }
        if (Stream.of("request", "request_uri").anyMatch(object.claims().getClaims()::containsKey)) {
            throw invalid("request_object_malformed", "cannot have a request or a request_uri");
        }
        Object named = object.claims().getClaim("client_id");
        if (!object.text("iss").equals(client.id()) || (named != null && !named.equals(client.id()))) {
            throw invalid("request_object_parties", "must have the client's id as iss and client_id");
        }
        if (object.claims().getAudience().stream()
                .noneMatch(audience -> audience != null && Uris.areEqual(audience, realm.issuer()))) {
            throw invalid("request_object_parties", "must have the issuer in aud");
        }
    }

    private static void checkTimes(ForeignJwt object, Client client, long nowMs) {
        long fromMs = object.timeMs("nbf");
        long untilMs = object.timeMs("exp");
        boolean expired = object.claims().getClaim("exp") != null && untilMs <= nowMs - ForeignJwt.SKEW_MS;
        if (expired || Math.max(fromMs, object.timeMs("iat")) > nowMs + ForeignJwt.SKEW_MS) {
            throw invalid("request_object_time", "has expired, or is not valid yet");
        }
        if (client.protection().isFapi2() && (untilMs == 0 || untilMs - fromMs > LONGEST_FAPI2_LIFE_MS)) {
            throw invalid("request_object_time", "needs nbf and exp, at most an hour apart");
        }
    }

    private static Refusal invalid(String reason, String flaw) {
        return ErrorCode.INVALID_REQUEST_OBJECT.because(reason, "The request object " + flaw + ".");
    }
}

package dev.jeton.gateway.authentication.bearer;

import com.nimbusds.jose.JWSAlgorithm;
import dev.jeton.gateway.crypto.NativeCrypto;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.token.log.ReplayGuard;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Limits;
import dev.jeton.http.Refusal;
import dev.jeton.verifier.internal.DpopCheck;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A DPoP proof that has passed every check of RFC 9449 4.3 but the one for replay. */
public record DpopProof(String key, String id, long expiresAtMs) {
    /** The proof that a client has sent with its request for tokens, if it has. */
    public static Optional<DpopProof> of(Request request, Client client) {
        Optional<DpopProof> proof = check(request, null);
        List<JWSAlgorithm> allowed = client.protection().profile().algorithms();
        if (proof.isPresent()
                && client.protection().isFapi2()
                && ForeignJwt.parse(request.http().headers("DPoP").get(0))
                        .filter(jwt -> jwt.isSignedWithOneOf(allowed))
                        .isEmpty()) {
            throw invalid("profile_algorithm", "must be signed with one of " + allowed, false);
        }
        return proof;
    }

    /** The proof that came with this access token, if one did. */
    static Optional<DpopProof> of(Request request, String accessToken) {
        return check(request, accessToken);
    }

    private static Optional<DpopProof> check(Request request, @Nullable String accessToken) {
        List<String> headers = request.http().headers("DPoP");
        if (headers.isEmpty()) {
            return Optional.empty();
        }
        Limits.checkToken(headers.get(0));
        DpopCheck.Outcome outcome = headers.size() == 1 ? DpopCheck.Flaw.TARGET : DpopCheck.Flaw.MALFORMED;
        for (String url : request.urls()) {
            if (outcome == DpopCheck.Flaw.TARGET) {
                outcome = new DpopCheck(
                                request.http().method(), url, accessToken, request.nowMs(), NativeCrypto.provider())
                        .of(headers.get(0));
            }
        }
        if (outcome instanceof DpopCheck.Proven proven) {
            return Optional.of(new DpopProof(proven.key(), proven.id(), proven.expiresAtMs()));
        }
        boolean atResource = accessToken != null;
        throw switch ((DpopCheck.Flaw) outcome) {
            case MALFORMED ->
                invalid(
                        "dpop_malformed",
                        "must be one JWT with typ dpop+jwt, a jti and an asymmetric signature",
                        atResource);
            case SIGNATURE -> invalid("dpop_signature", "is not signed by the public key in its header", atResource);
            case TARGET ->
                invalid("dpop_target", "is not for " + request.http().method() + " " + request.url(), atResource);
            case TIME -> invalid("dpop_time", "was not made within a minute of now", atResource);
            case TOKEN -> invalid("dpop_token", "is for another access token", atResource);
        };
    }

    /** Call it only once the rest of the request is known to be good, so that strangers cannot fill the store. */
    public CompletableFuture<Void> spend(ReplayGuard replayGuard, Request request, boolean atResource) {
        return replayGuard.spend(List.of("dpop", key, id), expiresAtMs, request).thenAccept(first -> {
            if (!first) {
                throw invalid("dpop_replayed", "has been used before", atResource);
            }
        });
    }

    static Refusal invalid(String reason, String flaw, boolean atResource) {
        String description = "The DPoP proof " + flaw + ".";
        return atResource
                ? ErrorCode.INVALID_RESOURCE_PROOF
                        .because(reason, description)
                        .withHeader("WWW-Authenticate", "DPoP error=\"invalid_dpop_proof\"")
                : ErrorCode.INVALID_DPOP_PROOF.because(reason, description);
    }
}

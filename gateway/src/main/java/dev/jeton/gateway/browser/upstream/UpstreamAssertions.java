package dev.jeton.gateway.browser.upstream;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.http.outbound.ForeignJwt;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.Upstream;
import dev.jeton.gateway.token.identity.Profiles;
import dev.jeton.http.ErrorCode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Admits a user on an upstream provider's signed word, with no browser, on the same terms as at a sign-in. */
public record UpstreamAssertions(Fetcher fetcher, Profiles profiles, Aliases aliases) {
    /** What a grant needs of the user. {@code authTimeMs} is 0 if it is not known. */
    public record Vouched(String name, long authTimeMs, ByteString sealedProfile, List<ByteString> aliases) {}

    /** Checks the signature and the user. The caller checks whom the assertion is for, and its times. */
    public CompletableFuture<Vouched> admit(Upstream upstream, ForeignJwt assertion, Request request) {
        return isSignedBy(upstream, assertion).thenApply(signed -> {
            if (!signed) {
                throw ErrorCode.INVALID_GRANT.because("assertion_signature", "The grant is not valid.");
            }
            UpstreamUser user = UpstreamUser.admit(upstream, assertion, Map.of(), request.nowMs());
            return new Vouched(
                    user.name(),
                    user.authTimeMs(),
                    profiles.seal(request.realm(), user.claims()),
                    aliases.of(user, upstream, request.realm()));
        });
    }

    public CompletableFuture<Boolean> isSignedBy(Upstream upstream, ForeignJwt jwt) {
        return UpstreamMetadata.of(upstream, fetcher)
                .thenCompose(
                        metadata -> jwt.isSignedByOneOf(new PublicKeys.At(metadata.endpoint("jwks_uri")), fetcher));
    }
}

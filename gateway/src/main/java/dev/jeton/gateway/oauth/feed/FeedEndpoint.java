package dev.jeton.gateway.oauth.feed;

import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.keys.KeySet;
import dev.jeton.gateway.oauth.introspection.IntrospectionEndpoint;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.RawRequest;
import dev.jeton.http.Response;
import dev.jeton.state.query.DenialLog;
import dev.jeton.state.query.UnavailableException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** {@code revocations}: what is revoked in the realm and then what becomes so, as server-sent events. */
public final class FeedEndpoint implements AutoCloseable {
    public static final String ROUTE = "revocations";

    public static final String SCOPE = "jeton-revocations";

    private static final Set<String> ENTITLING =
            Set.of(SCOPE, IntrospectionEndpoint.WHOLE_REALM, IntrospectionEndpoint.ANY_REALM);

    /** A follower takes about 8 KB, so they can have a fifth of the heap. */
    private static final long MAX_FOLLOWERS = Runtime.getRuntime().maxMemory() / 40_000;

    /** A heartbeat to each follower costs as much as a revocation, so the more there are, the fewer each gets. */
    private static final Duration HEARTBEAT_GAP_PER_FOLLOWER = Duration.ofNanos(200_000);

    private static final Duration LONGEST_HEARTBEAT_GAP = Duration.ofMillis(500);

    /** After this the follower must authenticate again, so one whose credentials were removed does not stay. */
    private static final Duration LONGEST_STREAM = Duration.ofMinutes(10);

    private final Follower.Feed feed;
    private final AtomicInteger followers = new AtomicInteger();
    private volatile boolean closed;

    public FeedEndpoint(DenialLog log, Supplier<KeySet> keys, Supplier<Set<Principal>> suspended, Clock clock) {
        feed = new Follower.Feed(log, new PageTexts(), keys, suspended, this::heartbeatGap, clock);
    }

    private Duration heartbeatGap() {
        return Duration.ofNanos(
                Math.min(followers.get() * HEARTBEAT_GAP_PER_FOLLOWER.toNanos(), LONGEST_HEARTBEAT_GAP.toNanos()));
    }

    public CompletableFuture<Response> handle(ClientRequest request) {
        if (request.client().isPublic() || Collections.disjoint(request.client().scopes(), ENTITLING)) {
            throw ErrorCode.INSUFFICIENT_SCOPE.because(
                    "not_entitled", "The client needs a secret, and the scope jeton-revocations in its configuration.");
        }
        if (followers.get() >= MAX_FOLLOWERS) {
            throw new UnavailableException("this gateway has its limit of " + MAX_FOLLOWERS + " followers");
        }
        RawRequest http = request.request().http();
        String cursor =
                http.header("Last-Event-ID").orElseGet(() -> http.query().orEmpty("cursor"));
        Follower follower =
                new Follower(feed, Cursor.parse(cursor), request.realm().name());
        // Up to a fifth earlier, so that those who came together do not all reconnect together.
        long endMs =
                request.nowMs() + LONGEST_STREAM.toMillis() - Randomness.below((int) LONGEST_STREAM.toMillis() / 5);
        // The first chunk before the status line, so that a feed that cannot be read is a 503.
        return follower.next()
                .thenApply(first -> Response.events(Flux.concat(
                                Mono.just(first),
                                Mono.fromFuture(follower::next, true)
                                        .repeat(() -> !closed && feed.clock().millis() < endMs))
                        .filter(chunk -> !chunk.isEmpty())
                        // The follower resumes from its cursor, here or elsewhere.
                        .onErrorComplete()
                        .doOnSubscribe(subscription -> followers.incrementAndGet())
                        .doFinally(signal -> followers.decrementAndGet())));
    }

    /** Ends every stream after its next chunk. */
    @Override
    public void close() {
        closed = true;
    }
}

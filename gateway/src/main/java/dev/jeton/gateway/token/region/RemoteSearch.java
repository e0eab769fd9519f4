package dev.jeton.gateway.token.region;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.token.log.Commands;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.state.store.EntryTransfer;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/**
 * Looks for a token that is not known here. It is unknown only once each region that could have issued it has said
 * so, or has sent a later heartbeat. Until then the answer is 503.
 */
public final class RemoteSearch {
    /**
     * How many searches may wait at once. They are slow, so invented tokens must not be able to fill the gateway with
     * them.
     */
    private static final int MAX_UNDER_WAY = 256;

    private static final Executor SHORTLY = CompletableFuture.delayedExecutor(100, MILLISECONDS);

    private final String ownRegion;
    private final TokenService service;
    private final RegionCalls regionCalls;
    private final Commands commands;
    private final Semaphore underWay = new Semaphore(MAX_UNDER_WAY);

    public RemoteSearch(String ownRegion, TokenService service, RegionCalls regionCalls, Commands commands) {
        this.ownRegion = ownRegion;
        this.service = service;
        this.regionCalls = regionCalls;
        this.commands = commands;
    }

    /**
     * Whether the token was found and has not ended. A spent one counts, since only the log can tell a retry from
     * reuse.
     */
    static boolean isUsable(Finding found) {
        return found.getStatus() == Status.OK || found.getStatus() == Status.SPENT;
    }

    static boolean isCode(Token token) {
        return token.getKind() == TokenKind.AUTHORIZATION_CODE || token.getKind() == TokenKind.DEVICE_CODE;
    }

    /** The other regions that a hint could mean: those configured and those heard from, unless they are retired. */
    List<ReplicationProgress> sources(int hint, List<Peer> heard, Request request) {
        Map<String, Settings.Region> configured = request.settings().regions();
        if (heard.isEmpty() && configured.isEmpty()) {
            return List.of();
        }
        Map<String, Long> asOfMs = new TreeMap<>();
        configured.keySet().forEach(region -> asOfMs.put(region, 0L));
        heard.forEach(peer -> asOfMs.put(peer.getRegion(), peer.getAsOfMs()));
        asOfMs.keySet()
                .removeIf(region -> region.equals(ownRegion)
                        || (hint != Route.ANY_REGION && hint != Route.hintOf(region))
                        || (configured.containsKey(region)
                                && configured.get(region).retired()));
        return asOfMs.entrySet().stream()
                .map(source -> new ReplicationProgress(source.getKey(), source.getValue()))
                .toList();
    }

    CompletableFuture<Finding> forToken(Route route, Lookup lookup, Finding miss, Request request) {
        List<ReplicationProgress> sources = sources(route.regionHint(), miss.getPeersList(), request);
        return sources.isEmpty() ? completedFuture(miss) : bounded(() -> ask(sources, route, lookup, request));
    }

    /** Completes once the mirror has brought all that the hinted region had done when the request arrived. */
    CompletableFuture<Finding> untilCurrent(int hint, Request request) {
        Lookup peersOnly = Lookup.newBuilder()
                .setTokenId(ByteString.copyFrom(new byte[TokenId.BYTES]))
                .setWithPeers(true)
                .build();
        return bounded(() -> await(Set.of(), new Route(hint, 0), peersOnly, request));
    }

    private CompletableFuture<Finding> bounded(Supplier<CompletableFuture<Finding>> search) {
        if (!underWay.tryAcquire()) {
            throw new UnavailableException("too many tokens of other regions are being looked for");
        }
        return completedFuture(search).thenCompose(Supplier::get).whenComplete((found, failure) -> underWay.release());
    }

    private CompletableFuture<Finding> ask(
            List<ReplicationProgress> sources, Route route, Lookup lookup, Request request) {
        Map<String, Finding> answers = new ConcurrentHashMap<>();
        CompletableFuture<?>[] calls = sources.stream()
                .map(source -> regionCalls
                        .lookUp(source.region(), route, lookup, request)
                        .thenAccept(found -> answers.put(source.region(), found)))
                .toArray(CompletableFuture<?>[]::new);
        return CompletableFuture.allOf(calls)
                .exceptionally(unreachable -> null)
                .thenCompose(asked -> answers.values().stream()
                        .filter(found -> found.getStatus() != Status.UNKNOWN)
                        // Where regions differ, revocation wins.
                        .min(Comparator.comparing(RemoteSearch::isUsable)
                                .thenComparing(found -> found.getStatus() == Status.OK))
                        .map(found -> adopt(found, route, lookup, request))
                        .orElseGet(() -> await(answers.keySet(), route, lookup, request)));
    }

    // Copies another region's token into this one through the log, so that this region's denials apply to it and it can
    // be spent here.
    private CompletableFuture<Finding> adopt(Finding found, Route route, Lookup lookup, Request request) {
        if (!isUsable(found) || isCode(found.getToken())) {
            return completedFuture(found);
        }
        TokenEntry entry = TokenEntry.newBuilder()
                .setGrant(found.getGrant())
                .setToken(found.getToken())
                .addAllUses(found.getUsesList())
                .build();
        return service.submit(
                        route,
                        commands.start(request.nowMs())
                                .setRestore(EntryTransfer.of(entry))
                                .build(),
                        request.deadline())
                .thenCompose(adopted -> service.lookUp(route, lookup, request.deadline()));
    }

    private CompletableFuture<Finding> await(Set<String> answered, Route route, Lookup lookup, Request request) {
        return service.lookUp(route, lookup, request.deadline()).thenCompose(found -> {
            List<ReplicationProgress> open = sources(route.regionHint(), found.getPeersList(), request).stream()
                    .filter(source -> !answered.contains(source.region()) && !source.hasPassed(request.nowMs()))
                    .toList();
            if (found.getStatus() != Status.UNKNOWN && !isCode(found.getToken())) {
                return completedFuture(found);
            }
            boolean hopeful = found.getStatus() == Status.UNKNOWN
                    && open.stream().allMatch(source -> source.isCurrentAt(request.nowMs()));
            if (hopeful && open.isEmpty()) {
                return completedFuture(found);
            }
            if (!hopeful || request.deadline().leftAt(System.nanoTime()).isZero()) {
                throw new UnavailableException("only another region could know this token, and it cannot be asked");
            }
            return completedFuture(found).thenComposeAsync(missed -> await(answered, route, lookup, request), SHORTLY);
        });
    }
}

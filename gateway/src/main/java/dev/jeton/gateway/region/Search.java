package dev.jeton.gateway.region;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.log.Commands;
import dev.jeton.gateway.realm.Settings;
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
public final class Search {
    /** Searches are slow, so invented tokens must not be able to fill the gateway with them. */
    private static final int MAX_UNDER_WAY = 256;

    private static final Executor SHORTLY = CompletableFuture.delayedExecutor(100, MILLISECONDS);

    private final String ownRegion;
    private final TokenService service;
    private final HomeCalls homes;
    private final Commands commands;
    private final Semaphore underWay = new Semaphore(MAX_UNDER_WAY);

    public Search(String ownRegion, TokenService service, HomeCalls homes, Commands commands) {
        this.ownRegion = ownRegion;
        this.service = service;
        this.homes = homes;
        this.commands = commands;
    }

    /** A spent token counts: only the log can tell a retry from reuse. */
    static boolean isUsable(Finding found) {
        return found.getStatus() == Status.OK || found.getStatus() == Status.SPENT;
    }

    static boolean isCode(Token token) {
        return token.getKind() == TokenKind.AUTHORIZATION_CODE || token.getKind() == TokenKind.DEVICE_CODE;
    }

    /** The other regions that a hint could mean: those configured and those heard from, unless they are retired. */
    List<Link> links(int hint, List<Peer> heard, Request request) {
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
                .map(link -> new Link(link.getKey(), link.getValue()))
                .toList();
    }

    CompletableFuture<Finding> forToken(Route route, Lookup lookup, Finding miss, Request request) {
        List<Link> links = links(route.regionHint(), miss.getPeersList(), request);
        return links.isEmpty() ? completedFuture(miss) : bounded(() -> ask(links, route, lookup, request));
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

    private CompletableFuture<Finding> ask(List<Link> links, Route route, Lookup lookup, Request request) {
        Map<String, Finding> answers = new ConcurrentHashMap<>();
        CompletableFuture<?>[] calls = links.stream()
                .map(link -> homes.lookUp(link.region(), route, lookup, request)
                        .thenAccept(found -> answers.put(link.region(), found)))
                .toArray(CompletableFuture<?>[]::new);
        return CompletableFuture.allOf(calls)
                .exceptionally(unreachable -> null)
                .thenCompose(asked -> answers.values().stream()
                        .filter(found -> found.getStatus() != Status.UNKNOWN)
                        // Where regions differ, revocation wins.
                        .min(Comparator.comparing(Search::isUsable)
                                .thenComparing(found -> found.getStatus() == Status.OK))
                        .map(found -> adopt(found, route, lookup, request))
                        .orElseGet(() -> await(answers.keySet(), route, lookup, request)));
    }

    // Through the log, so that this region's own denials apply to it, and so that it can be spent here.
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
            List<Link> open = links(route.regionHint(), found.getPeersList(), request).stream()
                    .filter(link -> !answered.contains(link.region()) && !link.hasPassed(request.nowMs()))
                    .toList();
            if (found.getStatus() != Status.UNKNOWN && !isCode(found.getToken())) {
                return completedFuture(found);
            }
            boolean hopeful = found.getStatus() == Status.UNKNOWN
                    && open.stream().allMatch(link -> link.isLivelyAt(request.nowMs()));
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

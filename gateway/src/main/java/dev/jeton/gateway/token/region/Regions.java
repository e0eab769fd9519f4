package dev.jeton.gateway.token.region;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.keys.RealmKey;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.format.PresentedToken;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * Looks tokens up, and turns to the region that issued one if it has not been mirrored here yet. With one region, each
 * is a local look-up.
 */
public final class Regions {
    /** How far a look-up goes. */
    public enum LookupScope {
        THIS_REGION,
        /** To the region that issued the token, and only while the realm's bound on its lag holds. */
        HOME_REGION_WITHIN_LAG_BOUND,
        /** The same without the bound, for a caller that grants nothing. */
        HOME_REGION_AT_ANY_LAG
    }

    /** The partition, here or in another region, that decides on one token. */
    public interface Log {
        CompletableFuture<Verdict> submit(LogRecord command, Deadline deadline);

        CompletableFuture<?> append(LogRecord record, Deadline deadline);
    }

    private final int ownHint;
    private final TokenService service;
    private final RemoteSearch search;
    private final RegionCalls regionCalls;

    public Regions(String region, TokenService service, RemoteSearch search, RegionCalls regionCalls) {
        this.ownHint = Route.hintOf(region);
        this.service = service;
        this.search = search;
        this.regionCalls = regionCalls;
    }

    public CompletableFuture<Finding> lookUp(Route route, Lookup lookup, Request request, LookupScope scope) {
        if (scope == LookupScope.THIS_REGION
                || route.regionHint() == ownHint
                || route.regionHint() == Route.NO_REGION) {
            return service.lookUp(route, lookup, request.deadline());
        }
        Lookup withPeers = lookup.toBuilder().setWithPeers(true).build();
        return service.lookUp(route, withPeers, request.deadline()).thenCompose(found -> {
            if (found.getStatus() == Status.UNKNOWN) {
                return search.forToken(route, withPeers, found, request);
            }
            if (!RemoteSearch.isUsable(found) || scope == LookupScope.HOME_REGION_AT_ANY_LAG) {
                return completedFuture(found);
            }
            Grant grant = found.hasGrant() ? found.getGrant() : lookup.getGrant();
            int home = route.regionHint() == Route.ANY_REGION
                    ? GrantId.of(grant).route().regionHint()
                    : route.regionHint();
            List<ReplicationProgress> sources = search.sources(home, found.getPeersList(), request);
            if (RemoteSearch.isCode(found.getToken()) && !sources.isEmpty()) {
                return regionCalls.lookUp(sources.get(0).region(), route, lookup, request);
            }
            sources.forEach(source -> requireWithinBound(source, grant, request));
            return completedFuture(found);
        });
    }

    /** Finds a key by its id. If another region has only just made it, waits for the mirror to bring it. */
    public CompletableFuture<Optional<RealmKey>> findKey(KeyRing ring, String kid, Request request) {
        return ring.find(kid, request.deadline()).thenCompose(key -> {
            int hint = key.isPresent() || ring.keys().hasHad(kid)
                    ? ownHint
                    : KeySpec.regionHintOf(kid).orElse(ownHint);
            return hint == ownHint
                    ? completedFuture(key)
                    : search.untilCurrent(hint, request)
                            .thenApply(current -> ring.keys().byId(kid));
        });
    }

    /**
     * Chooses where a token is spent: a code in the region that issued it, so that it is spent once in all, and
     * anything else here.
     */
    public Log logFor(PresentedToken spent, Request request) {
        Route route = spent.route();
        Optional<String> home = RemoteSearch.isCode(spent.token())
                ? search.sources(route.regionHint(), List.of(), request).stream()
                        .map(ReplicationProgress::region)
                        .findFirst()
                : Optional.empty();
        if (home.isPresent()) {
            return new HomeRegionLog(
                    service, (command, deadline) -> regionCalls.submit(home.get(), route, command, request, deadline));
        }
        return new Log() {
            @Override
            public CompletableFuture<Verdict> submit(LogRecord command, Deadline deadline) {
                return service.submit(route, command, deadline);
            }

            @Override
            public CompletableFuture<?> append(LogRecord record, Deadline deadline) {
                return service.append(route, record, deadline);
            }
        };
    }

    private static void requireWithinBound(ReplicationProgress source, Grant grant, Request request) {
        Realm realm = request.settings().realms().get(grant.getRealm());
        Duration bound = realm == null ? null : realm.maxReplicationLag();
        if (bound != null && source.lagMsAt(request.nowMs()) > bound.toMillis()) {
            throw new UnavailableException(
                    "the token's region has not been heard from within the realm's maxReplicationLag");
        }
    }
}

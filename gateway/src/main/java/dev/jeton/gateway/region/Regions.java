package dev.jeton.gateway.region;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.KeySpec;
import dev.jeton.gateway.keys.RealmKey;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.Presented;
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

/** Look-ups that allow for other regions. With none, each is the local look-up and nothing more. */
public final class Regions {
    /** How far a look-up goes. */
    public enum Reach {
        THIS_REGION,
        /** To the region that issued the token, and only while the realm's bound on its lag holds. */
        WITHIN_LAG_BOUND,
        /** The same without the bound, for a caller that grants nothing. */
        ANY_LAG
    }

    /** The partition, here or in another region, that decides on one token. */
    public interface Log {
        CompletableFuture<Verdict> submit(LogRecord command, Deadline deadline);

        CompletableFuture<?> append(LogRecord record, Deadline deadline);
    }

    private final int ownHint;
    private final TokenService service;
    private final Search search;
    private final HomeCalls homes;

    public Regions(String region, TokenService service, Search search, HomeCalls homes) {
        this.ownHint = Route.hintOf(region);
        this.service = service;
        this.search = search;
        this.homes = homes;
    }

    public CompletableFuture<Finding> lookUp(Route route, Lookup lookup, Request request, Reach reach) {
        if (reach == Reach.THIS_REGION || route.regionHint() == ownHint || route.regionHint() == Route.NO_REGION) {
            return service.lookUp(route, lookup, request.deadline());
        }
        Lookup withPeers = lookup.toBuilder().setWithPeers(true).build();
        return service.lookUp(route, withPeers, request.deadline()).thenCompose(found -> {
            if (found.getStatus() == Status.UNKNOWN) {
                return search.forToken(route, withPeers, found, request);
            }
            if (!Search.isUsable(found) || reach == Reach.ANY_LAG) {
                return completedFuture(found);
            }
            Grant grant = found.hasGrant() ? found.getGrant() : lookup.getGrant();
            int home = route.regionHint() == Route.ANY_REGION
                    ? GrantId.of(grant).route().regionHint()
                    : route.regionHint();
            List<Link> links = search.links(home, found.getPeersList(), request);
            if (Search.isCode(found.getToken()) && !links.isEmpty()) {
                return homes.lookUp(links.get(0).region(), route, lookup, request);
            }
            links.forEach(link -> requireWithinBound(link, grant, request));
            return completedFuture(found);
        });
    }

    /** A key that is not known here may be one that another region has only just made. */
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

    /** A code is spent in its home region, so that it is spent once in all. Anything else is spent here. */
    public Log logFor(Presented spent, Request request) {
        Route route = spent.route();
        Optional<String> home = Search.isCode(spent.token())
                ? search.links(route.regionHint(), List.of(), request).stream()
                        .map(Link::region)
                        .findFirst()
                : Optional.empty();
        return new Log() {
            @Override
            public CompletableFuture<Verdict> submit(LogRecord command, Deadline deadline) {
                return home.map(region -> homes.submit(region, route, command, request, deadline))
                        .orElseGet(() -> service.submit(route, command, deadline));
            }

            @Override
            public CompletableFuture<?> append(LogRecord record, Deadline deadline) {
                return home.isPresent() ? submit(record, deadline) : service.append(route, record, deadline);
            }
        };
    }

    private static void requireWithinBound(Link link, Grant grant, Request request) {
        Realm realm = request.settings().realms().get(grant.getRealm());
        Duration bound = realm == null ? null : realm.maxReplicationLag();
        if (bound != null && link.lagMsAt(request.nowMs()) > bound.toMillis()) {
            throw new UnavailableException(
                    "the token's region has not been heard from within the realm's maxReplicationLag");
        }
    }
}

package dev.jeton.gateway.token.region;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.token.format.Sealer;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.RegionCall;
import dev.jeton.schemas.internal.RegionReply;
import dev.jeton.schemas.internal.Sealed;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.query.UnavailableException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Calls between regions' gateways, on the public port. Each call and reply is sealed with a key that comes from the
 * master key, and names a token only by its id.
 */
public final class RegionCalls {
    public static final String ROUTE = "region-calls";

    private static final Duration TIME_LIMIT = Duration.ofMillis(1_500);
    private static final long VALID_MS = 30_000;

    private final String ownRegion;
    private final Sealer sealer;
    private final Fetcher fetcher;
    private final TokenService service;
    private final Clock clock;
    private final Map<String, CallBudget> budgets = new ConcurrentHashMap<>();

    public RegionCalls(String ownRegion, Sealer sealer, Fetcher fetcher, TokenService service, Clock clock) {
        this.clock = clock;
        this.ownRegion = ownRegion;
        this.sealer = sealer;
        this.fetcher = fetcher;
        this.service = service;
    }

    CompletableFuture<Finding> lookUp(String region, Route route, Lookup lookup, Request request) {
        CallBudget budget = budgetFor(region);
        if (!budget.take(System.nanoTime())) {
            return failedFuture(new UnavailableException("the token's region has been asked too often in vain"));
        }
        return call(
                        RegionCall.newBuilder()
                                .setRegion(region)
                                .setSlot(route.slot())
                                .setLookup(lookup),
                        request)
                .thenApply(reply -> {
                    if (RemoteSearch.isUsable(reply.getFinding())) {
                        budget.refund();
                    }
                    return reply.getFinding();
                });
    }

    CompletableFuture<Verdict> submit(
            String region, Route route, LogRecord command, Request request, Deadline deadline) {
        return deadline.leftAt(System.nanoTime()).isZero()
                ? failedFuture(new UnavailableException("the request ran out of time"))
                : call(
                                RegionCall.newBuilder()
                                        .setRegion(region)
                                        .setSlot(route.slot())
                                        .setCommand(command),
                                request)
                        .thenApply(RegionReply::getVerdict);
    }

    private CompletableFuture<RegionReply> call(RegionCall.Builder call, Request request) {
        Settings.Region region = request.settings().regions().get(call.getRegion());
        CallBudget budget = budgetFor(call.getRegion());
        if (region == null || region.url() == null || budget.isResting(System.nanoTime())) {
            return failedFuture(new UnavailableException("the token's region cannot be asked"));
        }
        Realm realm = request.realm();
        call.setNonce(ByteString.copyFrom(Randomness.bytes(16)));
        // Not from the request's time, since a withdrawal is repeated for as long as the region is down.
        String sealed = sealer.seal(
                Sealer.Purpose.REGION_CALL, realm, Sealed.newBuilder().setRegionCall(call), clock.millis() + VALID_MS);
        HttpRequest.Builder post = HttpRequest.newBuilder(
                        URI.create(region.url() + Realm.basePath(realm.name()) + "/" + ROUTE))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("call=" + sealed));
        return fetcher.send(post, TIME_LIMIT)
                .thenApply(answer -> sealer.openAnySize(
                                Sealer.Purpose.REGION_REPLY, realm, String.valueOf(answer.get("reply")))
                        .map(Sealed::getRegionReply)
                        .filter(reply -> reply.getNonce().equals(call.getNonce()))
                        .orElseThrow(() -> new UnavailableException("the token's region did not answer properly")))
                .whenComplete((reply, failure) -> budget.answered(failure == null, System.nanoTime()));
    }

    private CallBudget budgetFor(String region) {
        return budgets.computeIfAbsent(region, name -> new CallBudget(System.nanoTime()));
    }

    /** Answers another region's call from this region's stores alone, so that no call can go round in circles. */
    public CompletableFuture<Response> answer(Request request) {
        RegionCall call = sealer.openAnySize(
                        Sealer.Purpose.REGION_CALL,
                        request.realm(),
                        request.http().form().required("call"))
                .filter(opened -> opened.getExpiresAtMs() > request.nowMs())
                .map(Sealed::getRegionCall)
                .filter(opened -> opened.getRegion().equals(ownRegion))
                .orElseThrow(() -> ErrorCode.FORBIDDEN.because(
                        "not_a_peer",
                        "This is the region " + ownRegion
                                + ", and the call is not from one of its peers, or not meant for it."));
        Route route = new Route(Route.NO_REGION, call.getSlot());
        CompletableFuture<RegionReply.Builder> reply = call.hasLookup()
                ? service.lookUp(route, call.getLookup(), request.deadline())
                        .thenApply(RegionReply.newBuilder()::setFinding)
                : service.submit(
                                route,
                                call.getCommand().toBuilder()
                                        .setRegion(ownRegion)
                                        .build(),
                                request.deadline())
                        .thenApply(RegionReply.newBuilder()::setVerdict);
        return reply.thenApply(answer -> Sealed.newBuilder().setRegionReply(answer.setNonce(call.getNonce())))
                .thenApply(answer -> Response.json(Map.of(
                        "reply",
                        sealer.seal(
                                Sealer.Purpose.REGION_REPLY, request.realm(), answer, request.nowMs() + VALID_MS))));
    }
}

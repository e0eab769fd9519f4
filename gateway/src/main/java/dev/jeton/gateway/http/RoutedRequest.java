package dev.jeton.gateway.http;

import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Handler;
import dev.jeton.http.RawRequest;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.http.Router;
import dev.jeton.http.Traceparent;
import java.util.Optional;

/** A request whose route is known. It gives the answer its CORS headers, and a refusal its id and log line. */
record RoutedRequest(
        RawRequest request, Settings settings, Target target, RefusalRecorder recorder, TrafficRecorder traffic)
        implements Router.Match {
    /** What the table has for a request's path and method. It has a {@code realm} if it counts as that realm's traffic. */
    record Target(String name, Handler handler, CorsPolicy cors, Optional<String> realm) {
        Target(String name, Handler handler, CorsPolicy cors) {
            this(name, handler, cors, Optional.empty());
        }
    }

    @Override
    public String name() {
        return target.name();
    }

    @Override
    public Handler handler() {
        return target.handler();
    }

    @Override
    public Refusal record(Refusal refusal, long nowMs) {
        target.realm().ifPresent(realm -> traffic.refused(realm, refusal.code()));
        // A 503 says its whole cause, and must stay cheap.
        if (refusal.code() == ErrorCode.TEMPORARILY_UNAVAILABLE
                && refusal.failedProof().isEmpty()) {
            return refusal;
        }
        ClaimedCaller claimed = ClaimedCaller.by(request, settings);
        RefusalRecorder.Context context = new RefusalRecorder.Context(
                name(),
                claimed.realm().map(Realm::name),
                claimed.client().map(Client::id),
                Forwarding.caller(request, settings),
                Traceparent.of(request),
                nowMs);
        return recorder.record(refusal, context)
                .map(id -> refusal.withHeader(Refusal.ID_HEADER, id))
                .orElse(refusal);
    }

    @Override
    public void answered(long nanos) {
        target.realm().ifPresent(realm -> traffic.answered(realm, nanos));
    }

    @Override
    public Response decorate(Response response) {
        return Cors.allow(request, settings, target.cors(), response);
    }
}

package dev.jeton.gateway.oauth.signals;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.authentication.bearer.BearerAuthenticator;
import dev.jeton.gateway.http.Endpoint;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Routes;
import dev.jeton.gateway.oauth.discovery.JwksEndpoint;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RevocationPolicy;
import dev.jeton.gateway.token.delivery.Deliveries;
import dev.jeton.gateway.token.delivery.SecurityEvents;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Response;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** The routes of a transmitter (Shared Signals Framework 1.0), its metadata, and the one guard that all the others are behind. */
public final class Transmitter {
    static final String POLL_ROUTE = "ssf/poll";

    private static final String METADATA_ROUTE = ".well-known/ssf-configuration";
    private static final String STREAM_ROUTE = "ssf/stream";
    private static final String STATUS_ROUTE = "ssf/status";
    private static final String ADD_ROUTE = "ssf/subjects/add";
    private static final String REMOVE_ROUTE = "ssf/subjects/remove";
    private static final String VERIFY_ROUTE = "ssf/verify";

    private final BearerAuthenticator bearers;
    private final Deliveries deliveries;
    private final SecurityEvents events;
    private final KeyedQueue changes = new KeyedQueue();

    public Transmitter(BearerAuthenticator bearers, Deliveries deliveries, SecurityEvents events) {
        this.bearers = bearers;
        this.deliveries = deliveries;
        this.events = events;
    }

    public void addTo(Routes routes) {
        StreamConfiguration streams = new StreamConfiguration(events);
        routes.addPublic(METADATA_ROUTE, Transmitter::metadata)
                .add("POST", STREAM_ROUTE, managing(streams::create))
                .add("GET", STREAM_ROUTE, reading(streams::read))
                .add("PATCH", STREAM_ROUTE, managing(streams::update))
                .add("PUT", STREAM_ROUTE, managing(streams::replace))
                .add("DELETE", STREAM_ROUTE, managing(streams::delete))
                .add("GET", STATUS_ROUTE, reading(StreamControl::readStatus))
                .add("POST", STATUS_ROUTE, managing(StreamControl::updateStatus))
                .add("POST", ADD_ROUTE, managing(StreamControl::addSubject))
                .add("POST", REMOVE_ROUTE, managing(StreamControl::removeSubject))
                .add("POST", VERIFY_ROUTE, managing(StreamControl::verify))
                .addLongPoll(
                        POLL_ROUTE,
                        guarding(
                                List.of(RevocationPolicy.Signals.MANAGE),
                                new Polling(events, deliveries.outcomes())::poll));
    }

    private static CompletableFuture<Response> metadata(Request request) {
        Realm realm = request.realm();
        settingsOf(realm);
        Map<String, Object> metadata = new LinkedHashMap<>();
        metadata.put("spec_version", "1_0");
        metadata.put("issuer", realm.issuer());
        metadata.put("jwks_uri", realm.url(JwksEndpoint.ROUTE));
        metadata.put("delivery_methods_supported", List.of(StreamConfiguration.PUSH, StreamConfiguration.POLL));
        metadata.put("configuration_endpoint", realm.url(STREAM_ROUTE));
        metadata.put("status_endpoint", realm.url(STATUS_ROUTE));
        metadata.put("add_subject_endpoint", realm.url(ADD_ROUTE));
        metadata.put("remove_subject_endpoint", realm.url(REMOVE_ROUTE));
        metadata.put("verification_endpoint", realm.url(VERIFY_ROUTE));
        metadata.put("authorization_schemes", List.of(Map.of("spec_urn", "urn:ietf:rfc:6749")));
        metadata.put("default_subjects", "ALL");
        return completedFuture(Response.json(metadata).cacheableFor(Duration.ofMinutes(5)));
    }

    private Endpoint managing(Function<StreamRequest, CompletableFuture<Response>> endpoint) {
        // A change reads the stream and writes it whole, so one receiver's take turns.
        return guarding(
                List.of(RevocationPolicy.Signals.MANAGE),
                call -> changes.run(
                        Principal.client(call.realm().name(), call.client().id()), () -> endpoint.apply(call)));
    }

    private Endpoint reading(Function<StreamRequest, CompletableFuture<Response>> endpoint) {
        return guarding(List.of(RevocationPolicy.Signals.READ, RevocationPolicy.Signals.MANAGE), endpoint);
    }

    private Endpoint guarding(List<String> scopes, Function<StreamRequest, CompletableFuture<Response>> endpoint) {
        return request -> {
            RevocationPolicy.Signals settings = settingsOf(request.realm());
            return bearers.authenticateClient(scopes, request)
                    .thenCompose(token -> BearerAuthenticator.clientOf(token, request))
                    .thenCompose(client -> deliveries
                            .outbox(request.deadline())
                            .thenCompose(
                                    outbox -> endpoint.apply(new StreamRequest(request, client, settings, outbox))));
        };
    }

    private static RevocationPolicy.Signals settingsOf(Realm realm) {
        return realm.revocation()
                .signals()
                .orElseThrow(() -> ErrorCode.NOT_FOUND.because(
                        "no_shared_signals", "This realm is no transmitter of Shared Signals."));
    }
}

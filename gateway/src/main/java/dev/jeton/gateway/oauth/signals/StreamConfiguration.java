package dev.jeton.gateway.oauth.signals;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RevocationPolicy;
import dev.jeton.gateway.token.delivery.SecurityEvents;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Json;
import dev.jeton.http.Refusal;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.PushTarget;
import dev.jeton.schemas.internal.SignalStream;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.id.TokenId;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Creates, reads, changes and deletes a receiver's stream. */
record StreamConfiguration(SecurityEvents events) {
    static final String PUSH = "urn:ietf:rfc:8935";
    static final String POLL = "urn:ietf:rfc:8936";

    private static final List<String> SUPPORTED = List.of(SecurityEvents.SESSION_REVOKED);
    private static final int MAX_EVENT_TYPES = 100;

    CompletableFuture<Response> create(StreamRequest call) {
        SignalStream.Builder stream = changed(SignalStream.newBuilder(), call)
                .setId(Base64Url.encode(Randomness.bytes(TokenId.BYTES)))
                .setRealm(call.realm().name())
                .setClientId(call.client().id())
                .setCreatedAtMs(call.request().nowMs())
                .setStatus(SignalStream.Status.ENABLED);
        if (call.ownStream().isPresent()) {
            throw taken();
        }
        return call.save(stream).thenApply(saved -> {
            // Of two that are created at once, the later in the topic stays.
            if (!call.ownStream().map(SignalStream::getId).equals(Optional.of(saved.getId()))) {
                throw taken();
            }
            return Response.json(201, describe(saved, call.realm()));
        });
    }

    CompletableFuture<Response> read(StreamRequest call) {
        if (call.request().http().query().optional("stream_id").isPresent()) {
            return completedFuture(Response.json(describe(call.stream(), call.realm())));
        }
        String all = Json.text(call.ownStream().map(stream -> describe(stream, call.realm())).stream()
                .toList());
        return completedFuture(Response.text(200, "application/json", all));
    }

    CompletableFuture<Response> update(StreamRequest call) {
        return save(call.stream().toBuilder(), call);
    }

    CompletableFuture<Response> replace(StreamRequest call) {
        return save(
                call.stream().toBuilder()
                        .clearSealedPush()
                        .clearEventsRequested()
                        .clearDescription(),
                call);
    }

    CompletableFuture<Response> delete(StreamRequest call) {
        return call.outbox()
                .removeStream(call.stream(), call.request().deadline())
                .thenApply(removed -> Response.noContent());
    }

    private CompletableFuture<Response> save(SignalStream.Builder stream, StreamRequest call) {
        Map<String, Object> before = describe(call.stream(), call.realm());
        Map<?, ?> given = call.body().given();
        for (String name : List.of("iss", "aud", "events_supported", "events_delivered")) {
            Object value = given.get(name);
            if (value != null
                    && !value.equals(before.get(name))
                    && !value.equals(List.of(requireNonNull(before.get(name))))) {
                throw Members.mistakeIn(name, "the transmitter sets this. Leave it out, or send it as it is.");
            }
        }
        return call.save(changed(stream, call)).thenApply(saved -> Response.json(describe(saved, call.realm())));
    }

    /** With those of the receiver's own members that the request has. */
    private SignalStream.Builder changed(SignalStream.Builder stream, StreamRequest call) {
        Members body = call.body();
        if (body.has("events_requested")) {
            stream.clearEventsRequested().addAllEventsRequested(body.texts("events_requested", MAX_EVENT_TYPES));
        }
        body.text("description").ifPresent(stream::setDescription);
        if (body.has("delivery")) {
            Members delivery = body.object("delivery");
            switch (delivery.required("method")) {
                case POLL -> stream.clearSealedPush();
                case PUSH -> stream.setSealedPush(events.seal(pushTarget(delivery, call.settings()), call.realm()));
                default -> throw Members.mistakeIn("method", "it must be " + PUSH + " or " + POLL + ".");
            }
        }
        return stream;
    }

    private static PushTarget pushTarget(Members delivery, RevocationPolicy.Signals settings) {
        String url = delivery.required("endpoint_url");
        try {
            if (!settings.allowsPushTo(new URI(url))) {
                throw Members.mistakeIn(
                        "endpoint_url",
                        "its host must be among the realm's pushHosts, and it must be https unless that is loopback.");
            }
        } catch (URISyntaxException e) {
            throw Members.mistakeIn("endpoint_url", "this is not a URL (" + e.getReason() + ").");
        }
        String header = delivery.text("authorization_header").orElse("").strip();
        if (!header.matches("[ -~]*+")) {
            throw Members.mistakeIn("authorization_header", "it must be printable ASCII.");
        }
        return PushTarget.newBuilder()
                .setUrl(url)
                .setAuthorizationHeader(header)
                .build();
    }

    private Map<String, Object> describe(SignalStream stream, Realm realm) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("stream_id", stream.getId());
        json.put("iss", realm.issuer());
        json.put("aud", stream.getClientId());
        json.put(
                "delivery",
                events.pushTargetOf(stream, realm)
                        .map(target -> Map.of("method", PUSH, "endpoint_url", target.getUrl()))
                        .orElse(Map.of("method", POLL, "endpoint_url", realm.url(Transmitter.POLL_ROUTE))));
        json.put("events_supported", SUPPORTED);
        json.put("events_requested", stream.getEventsRequestedList());
        json.put(
                "events_delivered",
                SUPPORTED.stream()
                        .filter(stream.getEventsRequestedList()::contains)
                        .toList());
        json.put("description", stream.getDescription());
        json.values().removeIf(""::equals);
        return json;
    }

    private static Refusal taken() {
        return ErrorCode.CONFLICT.because(
                "stream_exists", "The client has a stream already. Read it, and change or delete it.");
    }
}

package dev.jeton.gateway.oauth.signals;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.token.delivery.Outbox;
import dev.jeton.gateway.token.delivery.Outcomes;
import dev.jeton.gateway.token.delivery.Receiver;
import dev.jeton.gateway.token.delivery.SecurityEvents;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.Delivery;
import dev.jeton.schemas.internal.SignalStream;
import dev.jeton.state.query.Deadline;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Delivery by polling (RFC 8936). An event comes with every answer until the receiver has acknowledged it. */
record Polling(SecurityEvents events, Outcomes outcomes) {
    private static final int MAX_EVENTS = 100;
    private static final int MAX_ACKNOWLEDGED = 1_000;

    /** A long poll ends this long before the request's deadline. */
    private static final Duration TIME_TO_ANSWER = Duration.ofSeconds(1);

    CompletableFuture<Response> poll(StreamRequest call) {
        SignalStream stream = call.ownStream().orElseThrow(StreamRequest::noSuchStream);
        if (!stream.getSealedPush().isEmpty()) {
            throw Members.mistakeIn("method", "this stream is pushed, and cannot be polled.");
        }
        Members body = call.request().http().hasBody() ? call.body() : new Members(Map.of());
        int most = maxEventsIn(body);
        if (!(requireNonNullElse(body.given().get("returnImmediately"), false) instanceof Boolean immediately)) {
            throw Members.mistakeIn("returnImmediately", "expected true or false.");
        }
        return settle(body, Receiver.of(stream), call)
                .thenCompose(settled -> immediately || most == 0 ? completedFuture(null) : whenAnyWaits(stream, call))
                // Off the thread that reads the outbox, since it may sign many events.
                .thenApplyAsync(ready -> answer(waiting(stream, most + 1, call), most, call));
    }

    private static int maxEventsIn(Members body) {
        Object given = requireNonNullElse(body.given().get("maxEvents"), MAX_EVENTS);
        if (!(given instanceof Number number) || !number.toString().matches("\\d{1,18}")) {
            throw Members.mistakeIn("maxEvents", "expected a whole number that is not negative.");
        }
        return (int) Math.min(number.longValue(), MAX_EVENTS);
    }

    /** Removes the events that the receiver acknowledges, and records those that it refuses. */
    private CompletableFuture<Void> settle(Members body, Receiver receiver, StreamRequest call) {
        Outbox outbox = call.outbox();
        List<Delivery> taken = body.texts("ack", MAX_ACKNOWLEDGED).stream()
                .flatMap(id -> outbox.waitingWithId(receiver, id).stream())
                .toList();
        Members errors = body.object("setErrs");
        List<Delivery> refused = errors.given().keySet().stream()
                .flatMap(id -> outbox.waitingWithId(receiver, id.toString()).stream())
                .map(delivery -> Outbox.givenUp(
                        delivery,
                        "It answered "
                                + errors.object(delivery.getId())
                                        .text("err")
                                        .filter(code -> code.matches("\\w{1,64}"))
                                        .orElse("with an error")
                                + "."))
                .toList();
        Deadline deadline = call.request().deadline();
        return outbox.remove(taken, deadline)
                .thenCompose(removed -> outbox.put(refused, deadline))
                .thenRun(() -> {
                    outcomes.count(receiver, Outcomes.Outcome.DELIVERED, taken.size());
                    outcomes.count(receiver, Outcomes.Outcome.FAILED, refused.size());
                });
    }

    private static CompletableFuture<Void> whenAnyWaits(SignalStream stream, StreamRequest call) {
        Duration left = call.request().deadline().leftAt(System.nanoTime()).minus(TIME_TO_ANSWER);
        if (left.isNegative()) {
            return completedFuture(null);
        }
        CompletableFuture<Void> changed = call.outbox().whenChanged(left);
        return waiting(stream, 1, call).isEmpty()
                ? changed.thenCompose(later -> whenAnyWaits(stream, call))
                : completedFuture(null);
    }

    private static List<Delivery> waiting(SignalStream stream, int limit, StreamRequest call) {
        return stream.getStatus() == SignalStream.Status.ENABLED
                ? call.outbox()
                        .waiting(
                                Receiver.of(stream),
                                delivery -> delivery.getStreamId().equals(stream.getId()),
                                limit)
                : List.of();
    }

    private Response answer(List<Delivery> waiting, int most, StreamRequest call) {
        Map<String, String> sets = new LinkedHashMap<>();
        waiting.stream()
                .limit(most)
                .forEach(delivery -> sets.put(
                        delivery.getId(),
                        events.sign(
                                delivery,
                                call.realm(),
                                call.client(),
                                call.request().nowMs())));
        return Response.json(Map.of("sets", sets, "moreAvailable", waiting.size() > most));
    }
}

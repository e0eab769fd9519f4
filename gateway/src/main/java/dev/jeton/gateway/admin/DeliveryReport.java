package dev.jeton.gateway.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.token.delivery.Deliveries;
import dev.jeton.gateway.token.delivery.Outbox;
import dev.jeton.gateway.token.delivery.Receiver;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.schemas.internal.Delivery;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** What waits for each of a realm's receivers, and what has failed. */
public record DeliveryReport(Deliveries deliveries) implements Administrators.JsonAnswering {
    @Override
    public CompletableFuture<Map<String, Object>> handle(Administrators.Administrator caller, Request request) {
        if (!deliveries.isNeeded()) {
            return completedFuture(Map.of("receivers", List.of()));
        }
        String realm = request.realm().name();
        return deliveries
                .outbox(request.deadline())
                .thenApply(outbox -> Map.of(
                        "receivers",
                        Stream.concat(
                                        outbox.receivers().stream(),
                                        outbox.streamsOf(realm).stream().map(Receiver::of))
                                .filter(receiver -> receiver.realm().equals(realm))
                                .distinct()
                                .sorted(Comparator.comparing(Receiver::clientId).thenComparing(Receiver::channel))
                                .map(receiver -> describe(receiver, outbox))
                                .toList()));
    }

    private static Map<String, Object> describe(Receiver receiver, Outbox outbox) {
        List<Delivery> waiting = outbox.waiting(receiver, any -> true, Integer.MAX_VALUE);
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("clientId", receiver.clientId());
        json.put("channel", EventJson.word(receiver.channel()));
        outbox.streamOf(receiver.realm(), receiver.clientId())
                .filter(stream -> Receiver.of(stream).equals(receiver))
                .ifPresent(stream -> {
                    json.put("method", stream.getSealedPush().isEmpty() ? "poll" : "push");
                    json.put("status", EventJson.word(stream.getStatus()));
                });
        json.put("waiting", waiting.size());
        waiting.stream()
                .mapToLong(Delivery::getCreatedAtMs)
                .min()
                .ifPresent(oldest -> json.put("waitingSince", EventJson.time(oldest)));
        waiting.stream()
                .map(Delivery::getLastError)
                .filter(error -> !error.isEmpty())
                .reduce((earlier, later) -> later)
                .ifPresent(error -> json.put("lastError", error));
        json.put(
                "failed",
                outbox.failed(receiver).stream().map(DeliveryReport::describe).toList());
        return json;
    }

    private static Map<String, Object> describe(Delivery failed) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("created", EventJson.time(failed.getCreatedAtMs()));
        json.put("subject", failed.getSessionEnd().getUser());
        json.put("error", failed.getLastError());
        json.values().removeIf(""::equals);
        return json;
    }
}

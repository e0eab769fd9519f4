package dev.jeton.gateway.oauth.signals;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.token.delivery.Receiver;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Response;
import dev.jeton.schemas.internal.Delivery;
import dev.jeton.schemas.internal.SignalStream;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.id.TokenId;
import dev.jeton.verifier.internal.Uris;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** A stream's status, its subjects and its verification. */
final class StreamControl {
    private static final int MAX_REMOVED_SUBJECTS = 1_000;
    private static final int MAX_SUBJECT = 300;
    private static final int MAX_WAITING_VERIFICATIONS = 10;

    private StreamControl() {}

    static CompletableFuture<Response> readStatus(StreamRequest call) {
        return completedFuture(statusOf(call.stream()));
    }

    static CompletableFuture<Response> updateStatus(StreamRequest call) {
        SignalStream stream = call.stream();
        SignalStream.Status status = switch (call.body().required("status")) {
            case "enabled" -> SignalStream.Status.ENABLED;
            case "paused" -> SignalStream.Status.PAUSED;
            case "disabled" -> SignalStream.Status.DISABLED;
            default -> throw Members.mistakeIn("status", "it must be enabled, paused or disabled.");
        };
        return call.save(stream.toBuilder()
                        .setStatus(status)
                        .setReason(call.body().text("reason").orElse("")))
                .thenApply(StreamControl::statusOf);
    }

    private static Response statusOf(SignalStream stream) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("stream_id", stream.getId());
        json.put("status", EventJson.word(stream.getStatus()));
        json.put("reason", stream.getReason());
        json.values().removeIf(""::equals);
        return Response.json(json);
    }

    /** Every subject is in a stream until it is removed. */
    static CompletableFuture<Response> addSubject(StreamRequest call) {
        return changeRemoved(call, Set::remove).thenApply(saved -> Response.text(200, "text/plain", ""));
    }

    static CompletableFuture<Response> removeSubject(StreamRequest call) {
        return changeRemoved(call, Set::add).thenApply(saved -> Response.noContent());
    }

    private static CompletableFuture<?> changeRemoved(StreamRequest call, BiConsumer<Set<String>, String> change) {
        SignalStream stream = call.stream();
        Set<String> removed = new LinkedHashSet<>(stream.getRemovedSubjectsList());
        userIn(call.body().object("subject"), call.realm()).ifPresent(user -> change.accept(removed, user));
        if (removed.size() > MAX_REMOVED_SUBJECTS) {
            throw ErrorCode.FORBIDDEN.because(
                    "stream_request", "At most " + MAX_REMOVED_SUBJECTS + " subjects can be removed from a stream.");
        }
        return call.save(stream.toBuilder().clearRemovedSubjects().addAllRemovedSubjects(removed));
    }

    // Empty for a subject that no event of Jeton's names. The framework lets a transmitter stay silent about those.
    private static Optional<String> userIn(Members subject, Realm realm) {
        boolean justAUser = subject.required("format").equals("complex")
                && subject.has("user")
                && subject.given().size() == 2;
        Members user = justAUser ? subject.object("user") : subject;
        return user.required("format").equals("iss_sub") && Uris.areEqual(user.required("iss"), realm.issuer())
                ? Optional.of(user.required("sub")).filter(sub -> sub.length() <= MAX_SUBJECT)
                : Optional.empty();
    }

    static CompletableFuture<Response> verify(StreamRequest call) {
        SignalStream stream = call.stream();
        Delivery delivery = Delivery.newBuilder()
                .setId(Base64Url.encode(Randomness.bytes(TokenId.BYTES)))
                .setRealm(stream.getRealm())
                .setClientId(stream.getClientId())
                .setStreamId(stream.getId())
                .setCreatedAtMs(call.request().nowMs())
                .setVerification(call.body().text("state").orElse(""))
                .build();
        Predicate<Delivery> isAlike =
                other -> other.hasVerification() && other.getStreamId().equals(stream.getId());
        if (call.outbox()
                        .waiting(Receiver.of(stream), isAlike, MAX_WAITING_VERIFICATIONS)
                        .size()
                == MAX_WAITING_VERIFICATIONS) {
            throw ErrorCode.TOO_MANY_ATTEMPTS.because(
                    "verifications_waiting",
                    MAX_WAITING_VERIFICATIONS + " verifications of this stream are waiting already.");
        }
        List<Delivery> held = stream.getStatus() == SignalStream.Status.DISABLED ? List.of() : List.of(delivery);
        return call.outbox().put(held, call.request().deadline()).thenApply(written -> Response.noContent());
    }
}

package dev.jeton.gateway.oauth.signals;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RevocationPolicy;
import dev.jeton.gateway.token.delivery.Outbox;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.schemas.internal.SignalStream;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A request of a receiver that has been authenticated, with the outbox as it is now. */
record StreamRequest(Request request, Client client, RevocationPolicy.Signals settings, Outbox outbox) {
    Realm realm() {
        return request.realm();
    }

    Members body() {
        return new Members(request.http().json());
    }

    Optional<SignalStream> ownStream() {
        return outbox.streamOf(realm().name(), client.id());
    }

    /** The stream that {@code stream_id} names: in the body where the method has one, and otherwise in the query. */
    SignalStream stream() {
        boolean inQuery =
                Set.of("GET", "HEAD", "DELETE").contains(request.http().method());
        String id = inQuery ? request.http().query().required("stream_id") : body().required("stream_id");
        return ownStream().filter(stream -> stream.getId().equals(id)).orElseThrow(StreamRequest::noSuchStream);
    }

    CompletableFuture<SignalStream> save(SignalStream.Builder changed) {
        SignalStream stream = changed.build();
        return outbox.putStream(stream, request.deadline()).thenApply(written -> stream);
    }

    static Refusal noSuchStream() {
        return ErrorCode.NOT_FOUND.because("unknown_stream", "The client has no such stream in this region.");
    }
}

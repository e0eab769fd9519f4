package dev.jeton.gateway.admin;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.token.log.Applications;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.http.Response;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** A user's applications over HTTP. */
public record ApplicationEndpoints(Applications applications) {
    public CompletableFuture<Map<String, Object>> list(Administrators.Administrator caller, Request request) {
        return applications
                .of(request.realm().name(), userOf(request), request.deadline())
                .thenApply(all -> Map.of(
                        "applications",
                        all.stream().map(Applications.Application::toJson).toList()));
    }

    public CompletableFuture<Response> end(Administrators.Administrator caller, Request request) {
        return applications
                .end(
                        request.realm().name(),
                        userOf(request),
                        request.innerPathId(),
                        Initiator.administrator(caller.name()).in(request),
                        request.deadline())
                .thenApply(any -> Response.noContent());
    }

    private static String userOf(Request request) {
        return Selector.of(request.realm().name(), Map.of("subject", request.pathId()), Set.of(Selector.Kind.SUBJECT))
                .name();
    }
}

package dev.jeton.gateway.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.admin.refusal.Reasons;
import dev.jeton.gateway.admin.refusal.RefusalIds;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.http.ErrorCode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Says why a request was refused, from the {@code error_id} of its answer. */
public record RefusalLookup(RefusalIds ids) implements Administrators.JsonAnswering {
    @Override
    public CompletableFuture<Map<String, Object>> handle(Administrators.Administrator caller, Request request) {
        List<String> realms = request.settings().realms().keySet().stream()
                .filter(caller::administers)
                .toList();
        RefusalIds.Explained found = ids.read(request.pathId(), realms)
                .orElseThrow(() -> ErrorCode.NOT_FOUND.because(
                        "unknown_error_id", "This is no error id of a realm that you administer."));
        Map<String, Object> json = new LinkedHashMap<>();
        found.realm().ifPresent(realm -> json.put("realm", realm));
        json.put("time", EventJson.time(found.timeMs()));
        json.put("reason", found.reason());
        json.put("explanation", Reasons.explain(found.reason()));
        return completedFuture(json);
    }
}

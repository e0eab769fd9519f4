package dev.jeton.gateway.authorize;

import dev.jeton.gateway.http.Refusal;
import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.http.Response;
import dev.jeton.gateway.page.Pages;
import dev.jeton.schemas.internal.AuthorizationRequest;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Sends the browser back to a redirect URI that has been checked. */
record Callback(AuthorizationRequest asked, Request request) {
    Response with(Map<String, String> answer) {
        Map<String, String> parameters = new LinkedHashMap<>(answer);
        if (!asked.getState().isEmpty()) {
            parameters.put("state", asked.getState());
        }
        // RFC 9207.
        parameters.put("iss", request.realm().issuer());
        return asked.getFormPost()
                ? Pages.formPost(request, asked.getRedirectUri(), parameters)
                : Response.redirect(asked.getRedirectUri(), parameters);
    }

    /** Runs a step whose refusals the client is told. */
    <T> CompletableFuture<T> reporting(Supplier<CompletableFuture<T>> step) {
        return Refusal.mapping(step, refusal -> refusal.shownAs(shown -> with(shown.parameters())));
    }
}

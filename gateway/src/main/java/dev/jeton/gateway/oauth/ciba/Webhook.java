package dev.jeton.gateway.oauth.ciba;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.jeton.gateway.authentication.client.ClientRequest;
import dev.jeton.gateway.browser.flow.PageRoutes;
import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.realm.Backchannel;
import dev.jeton.gateway.realm.claims.Identity;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;
import dev.jeton.schemas.internal.BackchannelRequest;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Hands the link to a backchannel request to the operator's own service, which gets it to the user. Thread-safe. */
public final class Webhook {
    private final Fetcher fetcher;
    private final Cache<List<String>, AtomicInteger> asked = Caffeine.newBuilder()
            .maximumSize(100_000)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    public Webhook(Fetcher fetcher) {
        this.fetcher = fetcher;
    }

    /** Refuses a client that has a user asked too often, since people give in to a flood of prompts. */
    void admit(Identity user, Backchannel settings, ClientRequest request) {
        if (asked.get(List.of(request.realm().name(), request.client().id(), user.name()), key -> new AtomicInteger())
                        .incrementAndGet()
                > settings.perUserPerMinute()) {
            throw ErrorCode.TOO_MANY_ATTEMPTS
                    .because(
                            "backchannel_quota",
                            "A client may have a user asked " + settings.perUserPerMinute() + " times a minute.")
                    .withHeader("Retry-After", "60");
        }
    }

    CompletableFuture<Void> call(
            String reference, BackchannelRequest stored, Identity user, Backchannel settings, ClientRequest request) {
        Map<String, Object> body = new LinkedHashMap<>();
        body.put("link", Parameters.addTo(request.realm().url(PageRoutes.BACKCHANNEL), Map.of("request", reference)));
        body.put("realm", request.realm().name());
        body.put("user", user.name());
        Stream.of("email", "phone_number")
                .forEach(claim ->
                        Optional.ofNullable(user.claims().get(claim)).ifPresent(value -> body.put(claim, value)));
        body.put("client_id", request.client().id());
        body.put("client_name", request.client().browser().name());
        if (!stored.getBindingMessage().isEmpty()) {
            body.put("binding_message", stored.getBindingMessage());
        }
        body.put("exp", Claims.seconds(stored.getRequest().getExpiresAtMs()));
        return fetcher.post(settings.webhook(), settings.webhookSecret(), body);
    }
}

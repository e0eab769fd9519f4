package dev.jeton.gateway.token.delivery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.http.outbound.Fetcher;
import dev.jeton.gateway.realm.Client;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.RevocationPolicy;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.schemas.internal.Delivery;
import dev.jeton.schemas.internal.SignalStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Posts one delivery to its receiver, as the configuration is at that moment. Thread-safe. */
public record Sender(
        Supplier<Settings> settings, LogoutTokens logoutTokens, SecurityEvents events, Fetcher fetcher, Clock clock) {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(10);

    /** How an attempt has ended: as delivered, to be retried, or failed for good. */
    record Result(Outcomes.Outcome outcome, String error) {
        static Result retry(String why) {
            return new Result(Outcomes.Outcome.RETRIED, why);
        }
    }

    /** It never fails. {@code stream} is empty for a logout token. */
    CompletableFuture<Result> send(Delivery delivery, Optional<SignalStream> stream) {
        Optional<HttpRequest.Builder> request = Optional.ofNullable(
                        settings.get().realms().get(delivery.getRealm()))
                .flatMap(realm -> realm.knownClient(delivery.getClientId())
                        .flatMap(client -> stream.isPresent()
                                ? event(delivery, stream.get(), realm, client)
                                : logout(delivery, realm, client)));
        if (request.isEmpty()) {
            // It is kept, since that may be a slip.
            return completedFuture(
                    Result.retry("The configuration no longer has this receiver, its scope or its host."));
        }
        return fetcher.statusOf(request.get(), TIME_LIMIT).handle((status, failure) -> {
            if (failure != null) {
                return Result.retry("No answer. The log has the cause.");
            }
            if (status / 100 == 2) {
                return new Result(Outcomes.Outcome.DELIVERED, "");
            }
            // Both standards refuse the token itself with 400, and a repeat would be refused too.
            return new Result(
                    status == 400 ? Outcomes.Outcome.FAILED : Outcomes.Outcome.RETRIED, "It answered " + status + ".");
        });
    }

    private Optional<HttpRequest.Builder> logout(Delivery delivery, Realm realm, Client client) {
        return client.browser()
                .backchannelLogoutUri()
                .map(uri -> post(
                        uri,
                        "application/x-www-form-urlencoded",
                        "logout_token=" + logoutTokens.sign(delivery.getSessionEnd(), realm, client, clock.millis())));
    }

    // RFC 8935 2.1.
    private Optional<HttpRequest.Builder> event(Delivery delivery, SignalStream stream, Realm realm, Client client) {
        return events.pushTargetOf(stream, realm)
                .filter(target -> client.scopes().contains(RevocationPolicy.Signals.MANAGE)
                        && realm.revocation()
                                .signals()
                                .filter(signals -> signals.allowsPushTo(URI.create(target.getUrl())))
                                .isPresent())
                .map(target -> {
                    HttpRequest.Builder request = post(
                            URI.create(target.getUrl()),
                            "application/secevent+jwt",
                            events.sign(delivery, realm, client, clock.millis()));
                    return target.getAuthorizationHeader().isEmpty()
                            ? request
                            : request.header("Authorization", target.getAuthorizationHeader());
                });
    }

    private static HttpRequest.Builder post(URI url, String type, String body) {
        return HttpRequest.newBuilder(url).header("Content-Type", type).POST(HttpRequest.BodyPublishers.ofString(body));
    }
}

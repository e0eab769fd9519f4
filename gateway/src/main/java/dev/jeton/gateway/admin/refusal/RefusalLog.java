package dev.jeton.gateway.admin.refusal;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.authentication.secret.TokenBuckets;
import dev.jeton.gateway.http.RefusalRecorder;
import dev.jeton.gateway.realm.Subnet;
import dev.jeton.http.ErrorCode;
import dev.jeton.http.Refusal;
import dev.jeton.http.Traceparent;
import io.netty.util.NetUtil;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * Gives each refusal an id and a log line. The lines are bounded in rate, and say how many were left out. Thread-safe.
 */
public final class RefusalLog implements RefusalRecorder {
    public static final String LOGGER = "dev.jeton.refusals";

    private static final Logger LOG = LoggerFactory.getLogger(LOGGER);
    private static final int MAX_NAME = 255;

    private final RefusalIds ids;
    // For each address and reason, so that one caller's flood hides nobody else's line.
    private final TokenBuckets perCaller;
    // For failed proofs and for the rest, so that noise cannot hide an attack.
    private final TokenBuckets inAll;
    private final AtomicLong leftOut = new AtomicLong();

    public RefusalLog(RefusalIds ids, Clock clock) {
        this.ids = ids;
        perCaller = new TokenBuckets(50, Duration.ofMillis(200), clock);
        inAll = new TokenBuckets(500, Duration.ofMillis(20), clock);
    }

    @Override
    public Optional<String> record(Refusal refusal, Context context) {
        // A device's polling is no failure.
        if (refusal.code() == ErrorCode.AUTHORIZATION_PENDING) {
            return Optional.empty();
        }
        String id = ids.create(context.realm(), refusal.reason(), context.nowMs());
        if (perCaller.take(Subnet.networkOf(context.address()) + " " + refusal.reason())
                && inAll.take(refusal.failedProof().isPresent() ? "failed proofs" : "others")) {
            write(id, refusal, context);
        } else if (leftOut.getAndIncrement() == 0) {
            CompletableFuture.delayedExecutor(1, SECONDS)
                    .execute(() -> LOG.atInfo()
                            .addKeyValue("count", leftOut.getAndSet(0))
                            .log("refusals left out"));
        }
        return Optional.of(id);
    }

    private static void write(String id, Refusal refusal, Context context) {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("errorId", id);
        context.realm().ifPresent(realm -> fields.put("realm", realm));
        refusal.failedProof()
                .flatMap(proof -> proof.name().get())
                .ifPresent(name -> fields.put("name", name.substring(0, Math.min(name.length(), MAX_NAME))));
        context.clientId().ifPresent(client -> fields.put("clientId", client));
        fields.put("address", NetUtil.toAddressString(context.address()));
        context.trace().ifPresent(trace -> fields.put(Traceparent.NAME, trace.value()));
        fields.put("route", context.route());
        fields.put("error", refusal.code().value());
        fields.put("reason", refusal.reason());
        // Never the description, which may quote input, and so a secret in the wrong place.
        fields.put("explanation", refusal.detail().orElseGet(() -> Reasons.explain(refusal.reason())));
        LoggingEventBuilder line = LOG.atInfo();
        for (Map.Entry<String, String> field : fields.entrySet()) {
            line = line.addKeyValue(field.getKey(), field.getValue());
        }
        line.log(refusal.failedProof()
                .map(proof -> proof.party() == Refusal.Party.USER ? "sign-in failed" : "client authentication failed")
                .orElse("refused"));
    }
}

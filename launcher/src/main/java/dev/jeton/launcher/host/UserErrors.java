package dev.jeton.launcher.host;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyException;
import dev.jeton.http.Refusal;
import dev.jeton.processor.kafka.ClusterException;
import dev.jeton.processor.kafka.Failures;
import dev.jeton.state.query.UnavailableException;
import java.util.Optional;
import org.apache.kafka.common.KafkaException;

/** Tells the failures that a user can mend from bugs. */
public final class UserErrors {
    private UserErrors() {}

    /** What to tell the user, unless the failure is a bug. */
    public static Optional<String> sentenceFor(Throwable failure) {
        Throwable cause = UnavailableException.unwrap(failure);
        if (cause instanceof Problem || cause instanceof ClusterException || cause instanceof KeyException) {
            return Optional.ofNullable(cause.getMessage());
        }
        if (cause instanceof Refusal refusal) {
            return Optional.of(refusal.description());
        }
        if (cause instanceof UnavailableException) {
            return Optional.of("The region is not available: " + cause.getMessage() + ".");
        }
        return cause instanceof KafkaException
                ? Optional.of(
                        "Kafka cannot be used: " + Failures.rootCauseOf(cause).getMessage())
                : Optional.empty();
    }
}

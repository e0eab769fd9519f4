package dev.jeton.http;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Ends a request with an OAuth error. It is an expected answer, so it has no stack trace. Immutable. */
public final class Refusal extends RuntimeException {
    /** Carries the id by which the log and the console explain a refusal. */
    public static final String ID_HEADER = "Jeton-Error-Id";

    private static final long serialVersionUID = 1L;
    private static final int MAX_DESCRIPTION = 300;
    // RFC 6749 5.2 allows these alone, which also keeps quoted input harmless in a header.
    private static final Pattern FORBIDDEN = Pattern.compile("[^\\x20\\x21\\x23-\\x5B\\x5D-\\x7E]");

    /** Who tried to prove who they are. */
    public enum Party {
        USER,
        CLIENT
    }

    /**
     * Someone's failure to prove who they are, for the audit line.
     *
     * @param name who they said they were, if they got that far. It is worked out only for a line that is written
     */
    public record FailedProof(Party party, Supplier<Optional<String>> name) {}

    private final ErrorCode code;
    private final String reason;
    private final String description;
    private transient Map<String, String> headers = Map.of();
    private transient @Nullable Function<Refusal, Response> presentation;
    private transient @Nullable FailedProof failedProof;
    private @Nullable String detail;

    /** Written once, since one refusal answers every request of an overload. */
    private transient volatile byte @Nullable [] json;

    Refusal(ErrorCode code, String reason, String description) {
        super(reason, null, false, false);
        this.code = code;
        this.reason = reason;
        this.description = FORBIDDEN
                .matcher(description.substring(0, Math.min(description.length(), MAX_DESCRIPTION)))
                .replaceAll("?");
    }

    private Refusal copy() {
        Refusal copy = new Refusal(code, reason, description);
        copy.headers = headers;
        copy.presentation = presentation;
        copy.failedProof = failedProof;
        copy.detail = detail;
        return copy;
    }

    public Refusal withHeader(String name, String value) {
        Refusal copy = copy();
        copy.headers = new HashMap<>(headers);
        copy.headers.put(name, value);
        return copy;
    }

    /** Has it shown as a page or a redirect instead of JSON, unless an earlier step has already said how. */
    public Refusal shownAs(Function<Refusal, Response> form) {
        Refusal copy = copy();
        copy.presentation = requireNonNullElse(presentation, form);
        return copy;
    }

    /** Makes it a failed sign-in or client authentication, unless an earlier step has already said whose. */
    public Refusal asFailedProof(Party party, Optional<String> name) {
        return asFailedProof(party, () -> name);
    }

    public Refusal asFailedProof(Party party, Supplier<Optional<String>> name) {
        Refusal copy = copy();
        copy.failedProof = requireNonNullElse(failedProof, new FailedProof(party, name));
        return copy;
    }

    /** Adds a sentence for the log, which the caller never sees. */
    public Refusal withDetail(String forTheLog) {
        Refusal copy = copy();
        copy.detail = forTheLog;
        return copy;
    }

    public ErrorCode code() {
        return code;
    }

    public String reason() {
        return reason;
    }

    public String description() {
        return description;
    }

    public Optional<FailedProof> failedProof() {
        return Optional.ofNullable(failedProof);
    }

    public Optional<String> detail() {
        return Optional.ofNullable(detail);
    }

    /** Present once it has been recorded, and so while it is being shown. */
    public Optional<String> id() {
        return Optional.ofNullable(headers.get(ID_HEADER));
    }

    public Response toResponse() {
        Response response = presentation == null ? asJson() : presentation.apply(this);
        headers.forEach(response::header);
        return response;
    }

    private Response asJson() {
        byte[] body = json;
        if (body == null) {
            Map<String, String> members = parameters();
            id().ifPresent(id -> members.put("error_id", id));
            body = Json.write(members);
            json = body;
        }
        return Response.bytes(code.status(), "application/json", body);
    }

    /** As RFC 6749 4.1.2.1 has them in a redirect. */
    public Map<String, String> parameters() {
        Map<String, String> parameters = new LinkedHashMap<>();
        parameters.put("error", code.value());
        parameters.put("error_description", description);
        return parameters;
    }

    /** Runs a step, and changes any refusal or 503 that it ends in. */
    public static <T> CompletableFuture<T> mapping(Supplier<CompletableFuture<T>> step, UnaryOperator<Refusal> change) {
        return recovering(step, refusal -> failedFuture(change.apply(refusal)));
    }

    /** Runs a step, and goes on with {@code recovery} after any refusal or 503 that it ends in. */
    public static <T> CompletableFuture<T> recovering(
            Supplier<CompletableFuture<T>> step, Function<Refusal, CompletableFuture<T>> recovery) {
        return completedFuture(step)
                .thenCompose(Supplier::get)
                .exceptionallyCompose(failure -> recovery.apply(Dispatcher.refusalFor(failure)));
    }
}

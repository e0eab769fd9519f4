package dev.jeton.gateway.http;

import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Ends a request with an OAuth error. It is an expected answer, so it has no stack trace. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_DESCRIPTION = 300;
    // RFC 6749 5.2 allows these alone, which also keeps quoted input harmless in a header.
    private static final Pattern FORBIDDEN = Pattern.compile("[^\\x20\\x21\\x23-\\x5B\\x5D-\\x7E]");

    private final ErrorCode code;
    private final String reason;
    private final String description;
    private final transient Map<String, String> headers;
    private final transient @Nullable Function<Refusal, Response> presentation;

    Refusal(
            ErrorCode code,
            String reason,
            String description,
            Map<String, String> headers,
            @Nullable Function<Refusal, Response> presentation) {
        super(reason, null, false, false);
        this.code = code;
        this.reason = reason;
        this.description = FORBIDDEN
                .matcher(description.substring(0, Math.min(description.length(), MAX_DESCRIPTION)))
                .replaceAll("?");
        this.headers = headers;
        this.presentation = presentation;
    }

    public Refusal withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Refusal(code, reason, description, more, presentation);
    }

    /** Has it shown as a page or a redirect instead of JSON, unless an earlier step has already said how. */
    public Refusal shownAs(Function<Refusal, Response> form) {
        return new Refusal(code, reason, description, headers, requireNonNullElse(presentation, form));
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

    public Response toResponse() {
        Response response =
                presentation == null ? Response.json(code.status(), parameters()) : presentation.apply(this);
        headers.forEach(response::header);
        return response;
    }

    public Map<String, String> parameters() {
        Map<String, String> parameters = new LinkedHashMap<>();
        parameters.put("error", code.value());
        parameters.put("error_description", description);
        return parameters;
    }

    /** Runs a step, and changes any refusal or 503 that it ends in. */
    public static <T> CompletableFuture<T> mapping(Supplier<CompletableFuture<T>> step, UnaryOperator<Refusal> change) {
        return completedFuture(step).thenCompose(Supplier::get).exceptionally(failure -> {
            throw change.apply(Dispatcher.refusalFor(failure));
        });
    }
}

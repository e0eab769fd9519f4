package dev.jeton.gateway.http;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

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

    Refusal(ErrorCode code, String reason, String description, Map<String, String> headers) {
        super(reason, null, false, false);
        this.code = code;
        this.reason = reason;
        this.description = FORBIDDEN
                .matcher(description.substring(0, Math.min(description.length(), MAX_DESCRIPTION)))
                .replaceAll("?");
        this.headers = headers;
    }

    public Refusal withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Refusal(code, reason, description, more);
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
        Map<String, Object> body = new LinkedHashMap<>();
        body.put("error", code.value());
        body.put("error_description", description);
        Response response = Response.json(code.status(), body);
        headers.forEach(response::header);
        return response;
    }
}

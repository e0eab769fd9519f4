package dev.jeton.http;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A request's place in a distributed trace (W3C Trace Context). It comes from the caller, and proves nothing. */
public record Traceparent(String value) {
    /** The name of the header, and of the field in logs and events. */
    public static final String NAME = "traceparent";

    // No id is all zeros, and there is no version ff. A version after 00 may add fields.
    private static final Pattern HEADER = Pattern.compile(
            "(?!ff|00.{53}-)[0-9a-f]{2}(-(?!0{32})[0-9a-f]{32}-(?!0{16})[0-9a-f]{16}-[0-9a-f]{2})(?:-.*+)?");

    /** In the form of version 00. A header that is malformed or repeated is ignored, and never fails its request. */
    public static Optional<Traceparent> of(RawRequest request) {
        List<String> headers = request.headers(NAME);
        if (headers.size() != 1) {
            return Optional.empty();
        }
        Matcher fields = HEADER.matcher(headers.get(0).strip());
        return fields.matches() ? Optional.of(new Traceparent("00" + fields.group(1))) : Optional.empty();
    }
}

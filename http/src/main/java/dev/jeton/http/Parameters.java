package dev.jeton.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The parameters of a query or a form, under the rules of RFC 6749 3.1. */
public final class Parameters {
    private static final int MAX_PARAMETERS = 256;
    private static final Set<String> REPEATABLE = Set.of("resource", "audience");

    private final Map<String, List<String>> values;

    private Parameters(Map<String, List<String>> values) {
        this.values = values;
    }

    public static Parameters parse(String encoded, Charset charset) {
        Map<String, List<String>> values = new HashMap<>();
        int count = 0;
        for (String pair : encoded.split("&", -1)) {
            int equals = pair.indexOf('=');
            // A parameter without a value counts as omitted.
            if (equals <= 0 || equals == pair.length() - 1) {
                continue;
            }
            if (++count > MAX_PARAMETERS) {
                throw tooMany();
            }
            values.computeIfAbsent(decode(pair.substring(0, equals), charset), name -> new ArrayList<>(1))
                    .add(decode(pair.substring(equals + 1), charset));
        }
        return new Parameters(values);
    }

    /** Those that the members of a JSON object stand for. A member that is no text stands for its JSON. */
    public static Parameters of(Map<?, ?> members) {
        Map<String, List<String>> values = new HashMap<>();
        members.forEach((name, value) -> {
            Stream<?> items = REPEATABLE.contains(String.valueOf(name)) && value instanceof List<?> several
                    ? several.stream()
                    : Stream.of(value);
            values.put(
                    String.valueOf(name),
                    items.filter(item -> item != null && !item.equals(""))
                            .map(item -> item instanceof String text ? text : Json.text(item))
                            .toList());
        });
        if (values.values().stream().mapToInt(List::size).sum() > MAX_PARAMETERS) {
            throw tooMany();
        }
        return new Parameters(values);
    }

    private static Refusal tooMany() {
        return ErrorCode.INVALID_REQUEST.because(
                "too_many_parameters", "The request has more than " + MAX_PARAMETERS + " parameters.");
    }

    public static String encode(Map<String, String> parameters) {
        return parameters.entrySet().stream()
                .map(entry -> encode(entry.getKey(), entry.getValue()))
                .collect(Collectors.joining("&"));
    }

    /** Keeps any query that the URL has (RFC 6749 3.1.2). */
    public static String addTo(String url, Map<String, String> parameters) {
        return parameters.isEmpty() ? url : url + (url.contains("?") ? "&" : "?") + encode(parameters);
    }

    /** All of them, as a query. */
    public String encode() {
        return values.entrySet().stream()
                .flatMap(entry -> entry.getValue().stream().map(value -> encode(entry.getKey(), value)))
                .collect(Collectors.joining("&"));
    }

    private static String encode(String name, String value) {
        // Not every reader of a URL takes a plus for a space.
        return (URLEncoder.encode(name, UTF_8) + "=" + URLEncoder.encode(value, UTF_8)).replace("+", "%20");
    }

    private static String decode(String text, Charset charset) {
        try {
            return URLDecoder.decode(text, charset);
        } catch (IllegalArgumentException e) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "bad_encoding", "A parameter has a % that is not followed by two hexadecimal digits.");
        }
    }

    /** Refuses any repeated parameter, whether or not this request would have read it. */
    public Parameters withoutRepeats() {
        values.keySet().stream().filter(name -> !REPEATABLE.contains(name)).forEach(this::optional);
        return this;
    }

    public Set<String> names() {
        return values.keySet();
    }

    public Optional<String> optional(String name) {
        List<String> all = all(name);
        if (all.size() > 1) {
            throw ErrorCode.INVALID_REQUEST.because("repeated_parameter", "The parameter " + name + " is repeated.");
        }
        return all.isEmpty() ? Optional.empty() : Optional.of(all.get(0));
    }

    /** Empty if it is missing, as in a Protobuf message. */
    public String orEmpty(String name) {
        return optional(name).orElse("");
    }

    public String required(String name) {
        return optional(name)
                .orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                        "missing_parameter", "The parameter " + name + " is missing."));
    }

    /** The distinct words of a space-separated parameter, in order. */
    public List<String> words(String name) {
        return optional(name).stream()
                .flatMap(text -> Arrays.stream(text.split(" ")))
                .filter(word -> !word.isEmpty())
                .distinct()
                .toList();
    }

    public List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }
}

package dev.jeton.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** JSON of plain maps, lists, strings and numbers. */
public final class Json {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private static final ObjectReader OBJECTS = MAPPER.readerFor(new TypeReference<Map<String, Object>>() {});

    private Json() {}

    static Map<String, Object> readObject(String text) {
        return parseObject(text)
                .orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                        "bad_json", "The body must be one JSON object, with no member repeated."));
    }

    /** Empty for anything but one object. That includes a repeated member, since either could be the one that was meant. */
    public static Optional<Map<String, Object>> parseObject(String text) {
        try {
            return Optional.of(requireNonNullElse(OBJECTS.readValue(text), Map.of()));
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    /** Where {@link #parseObject} gives up, if it can tell. */
    public static Optional<Integer> lineOfMistake(String text) {
        try {
            OBJECTS.readValue(text);
            return Optional.empty();
        } catch (JsonProcessingException e) {
            return Optional.ofNullable(e.getLocation()).map(at -> at.getLineNr());
        }
    }

    /** Any one JSON value, with each fraction as a {@link java.math.BigDecimal}, and so as it was written. */
    public static Optional<Object> parseExactly(String text) {
        try {
            return Optional.ofNullable(MAPPER.readerFor(Object.class)
                    .with(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
                    .readValue(text));
        } catch (JsonProcessingException | NumberFormatException e) {
            return Optional.empty();
        }
    }

    /** Empty for anything but one array. */
    public static Optional<List<?>> parseArray(String text) {
        try {
            return MAPPER.readValue(text, Object.class) instanceof List<?> items
                    ? Optional.of(items)
                    : Optional.empty();
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    public static String text(Object value) {
        return new String(writeValue(value), UTF_8);
    }

    /** For a terminal or a log, where no character of a name may act as a control. */
    public static String ascii(Object value) {
        return new String(writeValue(value), UTF_8)
                .chars()
                .mapToObj(c -> c < 0x7f
                        ? Character.toString(c)
                        : "\\u" + HexFormat.of().toHexDigits((char) c))
                .collect(Collectors.joining());
    }

    public static byte[] write(Map<String, ?> object) {
        return writeValue(object);
    }

    private static byte[] writeValue(Object value) {
        try {
            return MAPPER.writeValueAsBytes(value);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("the map is not made of JSON values", e);
        }
    }
}

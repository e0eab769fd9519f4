package dev.jeton.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A request's body as text, read in the encoding that its byte-order mark or its content type names. */
record BodyText(String text, Charset charset) {
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset\\s*=\\s*\"?([^\\s;\"]+)");

    /** Refuses a body of any other media type than {@code expected}. */
    static BodyText read(byte[] body, @Nullable String contentType, String expected) {
        if (body.length == 0) {
            return new BodyText("", UTF_8);
        }
        if (contentType == null || !contentType.split(";", 2)[0].strip().equalsIgnoreCase(expected)) {
            throw ErrorCode.INVALID_REQUEST.because("wrong_content_type", "The body must be " + expected + ".");
        }
        Charset charset = hasUtf16Mark(body) ? StandardCharsets.UTF_16 : declaredCharset(contentType);
        String text = new String(body, charset);
        // A body that was posted from a file often starts with a mark and ends with a line break.
        return new BodyText((text.startsWith("\uFEFF") ? text.substring(1) : text).strip(), charset);
    }

    /** The charset of percent-encoded bytes, which are never UTF-16 even if the text around them is. */
    Charset escapeCharset() {
        return charset.name().startsWith("UTF-") ? UTF_8 : charset;
    }

    private static boolean hasUtf16Mark(byte[] body) {
        int mark = body.length < 2 ? 0 : (body[0] & 0xff) << 8 | (body[1] & 0xff);
        return mark == 0xFEFF || mark == 0xFFFE;
    }

    private static Charset declaredCharset(String contentType) {
        if (contentType.indexOf(';') < 0) {
            return UTF_8;
        }
        Matcher declared = CHARSET.matcher(contentType);
        try {
            return declared.find() ? Charset.forName(declared.group(1)) : UTF_8;
        } catch (IllegalArgumentException unknown) {
            throw ErrorCode.INVALID_REQUEST.because("unknown_charset", "The body's charset is not known. Use UTF-8.");
        }
    }
}

package dev.jeton.gateway.http;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** Undoes the compression of a request's body (RFC 9110 8.4): wholly, and within the body's limit, or not at all. */
final class ContentCoding {
    private ContentCoding() {}

    static byte[] decode(byte[] body, Optional<String> contentEncoding) {
        String coding = contentEncoding.orElse("").strip().toLowerCase(Locale.ROOT);
        try {
            return switch (body.length == 0 ? "" : coding) {
                case "gzip", "x-gzip" -> whole(new GZIPInputStream(new ByteArrayInputStream(body)));
                case "deflate", "x-deflate" -> inflate(body);
                // Some clients put a charset here.
                default -> body;
            };
        } catch (IOException e) {
            throw ErrorCode.INVALID_REQUEST.because("malformed_http", "The body is not whole " + coding + " data.");
        }
    }

    // Some clients leave zlib's header out, whose first two bytes are a multiple of 31 (RFC 1950 2.2).
    private static byte[] inflate(byte[] body) throws IOException {
        boolean wrapped =
                body.length > 1 && (body[0] & 0x0f) == 8 && ((body[0] & 0xff) << 8 | (body[1] & 0xff)) % 31 == 0;
        Inflater inflater = new Inflater(!wrapped);
        try {
            return whole(new InflaterInputStream(new ByteArrayInputStream(body), inflater));
        } finally {
            inflater.end();
        }
    }

    private static byte[] whole(InputStream decoding) throws IOException {
        try (decoding) {
            byte[] decoded = decoding.readNBytes(Limits.BODY_BYTES + 1);
            if (decoded.length > Limits.BODY_BYTES) {
                throw Limits.bodyTooLarge();
            }
            return decoded;
        }
    }
}

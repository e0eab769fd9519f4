package dev.jeton.http;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;
import java.util.Optional;
import java.util.zip.CRC32;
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
                case "gzip", "x-gzip" -> gunzip(body);
                case "deflate", "x-deflate" -> inflate(body);
                // Some clients put a charset here.
                default -> body;
            };
        } catch (IOException e) {
            throw ErrorCode.INVALID_REQUEST.because("malformed_http", "The body is not whole " + coding + " data.");
        }
    }

    // The JDK ignores what follows a member. So the body must end in the checksum of all that was read (RFC 1952 2.3).
    private static byte[] gunzip(byte[] body) throws IOException {
        byte[] decoded = whole(new GZIPInputStream(new ByteArrayInputStream(body)));
        CRC32 checksum = new CRC32();
        checksum.update(decoded);
        if (ByteBuffer.wrap(body).order(ByteOrder.LITTLE_ENDIAN).getInt(body.length - 2 * Integer.BYTES)
                != (int) checksum.getValue()) {
            throw new IOException("something follows the data");
        }
        return decoded;
    }

    // Some clients leave zlib's header out, whose first two bytes are a multiple of 31 (RFC 1950 2.2).
    private static byte[] inflate(byte[] body) throws IOException {
        boolean wrapped =
                body.length > 1 && (body[0] & 0x0f) == 8 && ((body[0] & 0xff) << 8 | (body[1] & 0xff)) % 31 == 0;
        Inflater inflater = new Inflater(!wrapped);
        try {
            byte[] decoded = whole(new InflaterInputStream(new ByteArrayInputStream(body), inflater));
            if (!inflater.finished() || inflater.getBytesRead() != body.length) {
                throw new IOException("something follows the data");
            }
            return decoded;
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

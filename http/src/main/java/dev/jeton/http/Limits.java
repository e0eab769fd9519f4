package dev.jeton.http;

/** The sizes past which input is refused. */
public final class Limits {
    public static final int BODY_BYTES = 64 << 10;
    public static final int HEADER_BYTES = 32 << 10;
    public static final int TOKEN_BYTES = 16 << 10;
    public static final int INFLATED_TOKEN_BYTES = 32 << 10;

    /** Not a limit of Jeton's, but what common proxies accept in a header. */
    public static final int ADVISED_TOKEN_BYTES = 8 << 10;

    private Limits() {}

    static Refusal bodyTooLarge() {
        return ErrorCode.BODY_TOO_LARGE.because("body_too_large", "The body exceeds the limit of 64 KiB.");
    }

    static Refusal malformedHttp() {
        return ErrorCode.INVALID_REQUEST.because(
                "malformed_http", "The request's URL, headers or body cannot be read.");
    }

    public static void checkToken(String presented) {
        if (presented.length() > TOKEN_BYTES) {
            throw ErrorCode.INVALID_REQUEST.because("token_too_large", "The token exceeds the limit of 16 KiB.");
        }
    }
}

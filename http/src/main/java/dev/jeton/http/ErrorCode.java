package dev.jeton.http;

import java.util.Locale;

/** The values of {@code error}, each with the status that its RFC gives it. */
public enum ErrorCode {
    INVALID_REQUEST(400),
    INVALID_CLIENT(401),
    INVALID_GRANT(400),
    UNAUTHORIZED_CLIENT(400),
    UNSUPPORTED_GRANT_TYPE(400),
    INVALID_SCOPE(400),
    INVALID_TARGET(400),
    INVALID_TOKEN(401),
    INSUFFICIENT_SCOPE(403),
    INSUFFICIENT_USER_AUTHENTICATION(401),
    INVALID_DPOP_PROOF(400),
    INVALID_RESOURCE_PROOF(401, "invalid_dpop_proof"),
    UNSUPPORTED_RESPONSE_TYPE(400),
    REQUEST_NOT_SUPPORTED(400),
    REQUEST_URI_NOT_SUPPORTED(400),
    INVALID_REQUEST_URI(400),
    INVALID_REQUEST_OBJECT(400),
    INVALID_AUTHORIZATION_DETAILS(400),
    LOGIN_REQUIRED(400),
    CONSENT_REQUIRED(400),
    UNMET_AUTHENTICATION_REQUIREMENTS(400),
    ACCESS_DENIED(400),
    AUTHORIZATION_PENDING(400),
    SLOW_DOWN(400),
    EXPIRED_TOKEN(400),
    UNKNOWN_USER_ID(400),
    INVALID_BINDING_MESSAGE(400),
    FORBIDDEN(403, "access_denied"),
    INVALID_CLIENT_METADATA(400),
    INVALID_REDIRECT_URI(400),
    NOT_FOUND(404),
    CONFLICT(409),
    PRECONDITION_FAILED(412),
    METHOD_NOT_ALLOWED(405, "invalid_request"),
    BODY_TOO_LARGE(413, "invalid_request"),
    URI_TOO_LONG(414, "invalid_request"),
    HEADERS_TOO_LARGE(431, "invalid_request"),
    TOO_MANY_ATTEMPTS(429, "slow_down"),
    SERVER_ERROR(500),
    TEMPORARILY_UNAVAILABLE(503);

    private final int status;
    private final String value;

    ErrorCode(int status) {
        this.status = status;
        this.value = name().toLowerCase(Locale.ROOT);
    }

    ErrorCode(int status, String value) {
        this.status = status;
        this.value = value;
    }

    /**
     * A refusal with this code.
     *
     * @param reason the exact cause, for the operator: a key of {@code reasons.properties}, and a metric's label
     * @param description what the caller is told
     */
    public Refusal because(String reason, String description) {
        return new Refusal(this, reason, description);
    }

    public int status() {
        return status;
    }

    public String value() {
        return value;
    }
}

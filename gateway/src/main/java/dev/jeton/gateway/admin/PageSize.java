package dev.jeton.gateway.admin;

import dev.jeton.http.ErrorCode;
import dev.jeton.http.Parameters;

/** Reads the {@code limit} of a listing in the admin API. */
public final class PageSize {
    private static final int USUAL = 50;

    private PageSize() {}

    public static int of(Parameters query) {
        String text = query.optional("limit").orElse(String.valueOf(USUAL));
        int limit = text.matches("\\d{1,4}") ? Integer.parseInt(text) : 0;
        if (limit < 1 || limit > Grants.MAX_PAGE) {
            throw ErrorCode.INVALID_REQUEST.because(
                    "bad_limit", "The limit must be between 1 and " + Grants.MAX_PAGE + ".");
        }
        return limit;
    }
}

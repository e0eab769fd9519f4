package dev.jeton.verifier.internal;

import java.util.regex.Pattern;

/** Tells the kinds of token apart by their text. */
public final class TokenShapes {
    private static final Pattern REFERENCE = Pattern.compile("[\\w-]{27}");

    // The version byte 2, in base64url.
    private static final Pattern MACAROON = Pattern.compile("Ag[\\w-]{48,}+={0,2}");

    private TokenShapes() {}

    /** Whether it could be a macaroon in the V2 format. */
    public static boolean isMacaroon(String token) {
        return token.startsWith("Ag") && MACAROON.matcher(token).matches();
    }

    /** Whether only Jeton can say what it is. */
    public static boolean isOpaque(String token) {
        return REFERENCE.matcher(token).matches() || isMacaroon(token);
    }
}

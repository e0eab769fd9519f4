package dev.jeton.state.store;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import java.util.Optional;

/** Which entries travel between stores, and where they belong. Indexes, clocks and reaches are made anew from them. */
public final class Portable {
    private Portable() {}

    public static boolean isPortable(Entry entry) {
        return switch (entry.getValue().getEntryCase()) {
            case TOKEN, GRANT, DENIAL, HISTORY, MARK_HOLDER, FORGOTTEN_UNTIL_MS ->
                !entry.getKey().isEmpty();
            case REALM_REACH, CLOCK_MS, PEERS, SUSPICION, ENTRY_NOT_SET -> false;
        };
    }

    /** Empty for what belongs in every partition: a cut-off, or how far denials have been swept. */
    public static Optional<Route> routeOf(Entry entry) {
        Stored value = entry.getValue();
        if (value.hasForgottenUntilMs()) {
            return Optional.empty();
        }
        if (value.hasDenial()) {
            return value.getDenial().hasCutOff()
                    ? Optional.empty()
                    : Optional.of(new Route(Route.NO_REGION, value.getDenial().getSlot()));
        }
        if (value.hasToken()) {
            return Optional.of(GrantId.of(value.getToken().getGrant()).route());
        }
        // The other keys go on with a mark's id, or a grant's.
        ByteString id = entry.getKey().substring(1);
        return value.hasMarkHolder() ? Optional.of(Route.of(new TokenId(id))) : Route.read(id);
    }

    /** Ends the JWTs that expire up to this time, as if their denials had been swept. */
    public static Entry forgottenUntil(long timeMs) {
        return Entry.newBuilder()
                .setKey(ByteString.copyFrom(Keys.forgotten()))
                .setValue(Stored.newBuilder()
                        .setVersion(Format.VERSION)
                        .setKeepUntilMs(Retention.NEVER)
                        .setForgottenUntilMs(timeMs))
                .build();
    }

    public static Entry of(TokenEntry token) {
        Stored.Builder value = Stored.newBuilder()
                .setVersion(Format.VERSION)
                .setKeepUntilMs(token.getToken().getExpiresAtMs())
                .setToken(token);
        return Entry.newBuilder()
                .setKey(ByteString.copyFrom(Keys.token(TokenId.of(token.getToken()))))
                .setValue(value)
                .build();
    }
}

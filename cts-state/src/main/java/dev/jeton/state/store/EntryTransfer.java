package dev.jeton.state.store;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.Denial;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import java.time.Duration;
import java.util.Optional;

/**
 * The entries that are copied from one store to another, by an import or from a token's home region: which kinds, and
 * to which partition. Indexes, clocks and realms' expiries are not copied, since the receiver derives them.
 */
public final class EntryTransfer {
    /** How long a local cut-off is kept. Nothing says how long its tokens live, so it outlasts any. */
    private static final Duration LONGEST_LIFETIME = Duration.ofDays(3650);

    private EntryTransfer() {}

    public static boolean isTransferable(Entry entry) {
        return switch (entry.getValue().getEntryCase()) {
            case TOKEN, GRANT, DENIAL, HISTORY, MARK_HOLDER, FORGOTTEN_UNTIL_MS ->
                !entry.getKey().isEmpty();
            case REALM_MAX_EXPIRY, CLOCK_MS, PEERS, REUSE_CHECK, LONE_BATCH, LONE_TOKEN, ENTRY_NOT_SET -> false;
        };
    }

    /**
     * The route to the entry's partition. Empty if it belongs in all of them, as a cut-off and the forgotten-until time
     * do.
     */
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
        // In the remaining kinds of key, the first byte is followed by a mark's id or a grant's.
        ByteString id = entry.getKey().substring(1);
        return value.hasMarkHolder() ? Optional.of(Route.of(new TokenId(id))) : Route.read(id);
    }

    /** An entry that ends the JWTs that expire up to this time, as if their denials had been swept. */
    public static Entry forgottenUntil(long timeMs) {
        return Entry.newBuilder()
                .setKey(ByteString.copyFrom(Keys.forgotten()))
                .setValue(StoredEntries.forgottenUntil(timeMs))
                .build();
    }

    /** An entry that revokes a realm's older grants in this region alone. It is no fact, so other regions never see it. */
    public static Entry localCutOff(String realm, long untilMs, String actor) {
        CutOff cutOff = CutOff.newBuilder().setRealm(realm).setUntilMs(untilMs).build();
        Event.Builder fact = Event.newBuilder()
                .setVersion(Format.VERSION)
                .setTimeMs(untilMs)
                .setCause(Cause.ADMINISTRATOR)
                .setActor(actor)
                .setCutOff(cutOff);
        return Entry.newBuilder()
                .setKey(ByteString.copyFrom(Keys.cutOff(cutOff)))
                .setValue(Stored.newBuilder()
                        .setVersion(Format.VERSION)
                        .setKeepUntilMs(untilMs + LONGEST_LIFETIME.toMillis())
                        .setDenial(Denial.newBuilder()
                                .setRealm(realm)
                                .setCutOff(cutOff)
                                .setFact(fact)))
                .build();
    }

    /** The entry that restores this token. */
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

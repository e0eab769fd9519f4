package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.CTS;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.GrantRevoked;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.TokenView;
import java.util.List;
import java.util.Optional;

/**
 * Ends the grants that were exchanged from a revoked one. Each gets a revocation of its own, which is all that a follower of the feed
 * understands. One grant can have very many, so a note in the CTS says that the work is due, and it is done in batches.
 *
 * <p>Every region does this by itself, from whichever of the two facts reaches it last. Only the region that decided that fact
 * publishes the results.
 */
public final class Cascade {
    /** The most grants that one record of the log ends, so that other commands never wait long. */
    public static final int BATCH = 200;

    /**
     * One batch.
     *
     * @param revocations to be merged after the changes
     * @param source whether they are this region's to publish
     */
    public record Step(List<Change> changes, List<Event> revocations, Source source) {}

    private Cascade() {}

    /** The note, if a fact that has just been merged leaves a live grant under a revoked one. */
    public static List<Change> noteAfter(Event fact, Source source, TokenView view) {
        Grant grant = fact.getGrant();
        if (fact.hasGrantRevoked()) {
            return view.ranges().exchangedFrom(grant.getId(), 1).isEmpty()
                    ? List.of()
                    : note(grant.getId(), fact, source, view);
        }
        boolean orphaned = GrantId.isValid(grant.getParentId())
                && view.isDenied(Keys.grant(new GrantId(grant.getParentId())))
                && !view.isDenied(Keys.grant(GrantId.of(grant)));
        return orphaned ? note(grant.getParentId(), fact, source, view) : List.of();
    }

    // The note has who asked, when and why, in the form of a grant's history. Its region is set only if this one
    // publishes.
    private static List<Change> note(ByteString parent, Event fact, Source source, TokenView view) {
        Event.Builder asked = fact.toBuilder().clearGrant().clearFact();
        Stored.Builder note = Stored.newBuilder()
                .setHistory(source == Source.DECIDED_HERE ? asked : asked.clearRegion())
                .setKeepUntilMs(Retention.NEVER);
        return new Changes(view).putWithGrant(Keys.cascade(parent), note).toList();
    }

    /** Empty if no work is due. */
    public static Optional<Step> next(int limit, TokenView view) {
        return view.ranges().firstCascade().map(key -> {
            Event asked = view.entry(CTS, key).getHistory();
            List<byte[]> children = view.ranges().exchangedFrom(ByteString.copyFrom(key, 1, key.length - 1), limit);
            Changes changes = new Changes(view);
            children.forEach(child -> changes.add(new Change.Delete(CTS, child)));
            if (children.size() < limit) {
                changes.add(new Change.Delete(CTS, key));
            }
            List<Event> revocations = children.stream()
                    .map(Keys::grantOfIndexed)
                    .filter(id -> !view.isDenied(Keys.grant(id)))
                    .flatMap(id -> view.grant(id).stream())
                    .map(child -> revocationOf(child, asked))
                    .toList();
            return new Step(
                    changes.toList(), revocations, asked.getRegion().isEmpty() ? Source.COPIED : Source.DECIDED_HERE);
        });
    }

    // Its id is the end of the grant's, so that every region makes the same fact.
    private static Event revocationOf(GrantEntry child, Event asked) {
        return asked.toBuilder()
                .setId(child.getGrant().getId().substring(GrantId.BYTES - TokenId.BYTES))
                .setGrant(child.getGrant())
                .setGrantRevoked(GrantRevoked.newBuilder()
                        .setKeepUntilMs(Retention.keepDenialUntil(child.getMaxExpiry(), asked.getTimeMs())))
                .build();
    }
}

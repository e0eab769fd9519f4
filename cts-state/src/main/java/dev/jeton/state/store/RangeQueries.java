package dev.jeton.state.store;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.Holder;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Scan;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.Uncovered;
import dev.jeton.state.id.GrantId;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Paged range reads of a partition's stores, for operators' queries and cascades. It is as thread-safe as its stores. */
public final class RangeQueries {
    private final Stores<? extends StoreView> stores;
    private final TokenView tokens;

    RangeQueries(Stores<? extends StoreView> stores, TokenView tokens) {
        this.tokens = tokens;
        this.stores = stores;
    }

    /** A page of the grants of a user or client, in the order of {@link GrantId#NEWEST_FIRST}. */
    public List<GrantId> grantsOf(Holder holder, int limit) {
        byte[] index = Keys.index(holder);
        byte[] from = holder.getAfter().isEmpty() ? index : after(Keys.indexed(index, new GrantId(holder.getAfter())));
        return stores.cts().keys(from, Keys.endOf(index), limit).stream()
                .map(Keys::grantOfIndexed)
                .toList();
    }

    /** The index keys of some of the grants that were exchanged from this one, and have not been ended with it. */
    public List<byte[]> exchangedFrom(ByteString parent, int limit) {
        byte[] index = Keys.exchangedFrom(parent);
        return stores.cts().keys(index, Keys.endOf(index), limit);
    }

    /** The key of a cascade that is under way. */
    public Optional<byte[]> firstCascade() {
        byte[] all = Keys.cascade(ByteString.EMPTY);
        return stores.cts().keys(all, Keys.endOf(all), 1).stream().findFirst();
    }

    /**
     * Passes to {@code found} the grants that a cut-off would miss because they are dated after it. Returns where the
     * next page starts, or empty after the last.
     */
    public Optional<ByteString> grantsAfterCutOff(Uncovered page, int limit, Consumer<GrantId> found) {
        byte[] index = Keys.index(page.getCutOff());
        byte[] from = page.getFrom().isEmpty() ? index : page.getFrom().toByteArray();
        for (int step = 0; step < limit; step++) {
            List<byte[]> keys = stores.cts().keys(from, Keys.endOf(index), 1);
            if (keys.isEmpty()) {
                return Optional.empty();
            }
            GrantId grant = Keys.grantOfIndexed(keys.get(0));
            if (grant.createdAtMs() > page.getCutOff().getUntilMs()) {
                found.accept(grant);
                from = after(keys.get(0));
            } else {
                // The rest of this holder's grants are older still.
                from = Keys.endOf(Keys.indexOfIndexed(keys.get(0)));
            }
        }
        return Optional.of(ByteString.copyFrom(from));
    }

    /** A grant's latest facts, without the one that created it, and the cut-offs that cover it. */
    public Stream<Event> historyOf(Grant grant, int limit) {
        GrantId id = GrantId.of(grant);
        byte[] history = Keys.history(id);
        Stream<Event> own = stores.cts().keys(history, Keys.endOf(history), limit).stream()
                .map(key -> StoredEntries.read(stores.cts(), key))
                .filter(Stored::hasHistory)
                .map(Stored::getHistory);
        Stream<Event> cutOffs = Keys.cutOffsOver(grant).stream()
                .map(key -> StoredEntries.read(stores.denylist(), key))
                .filter(cutOff -> TokenView.covers(cutOff, id))
                .map(cutOff -> cutOff.getDenial().getFact());
        return Stream.concat(own, cutOffs);
    }

    /** A page of a store's entries for an export, without revoked tokens and what an import derives by itself. */
    public Report.Builder scan(Scan scan, int limit) {
        StoreView store = stores.all().get(Stores.NAMES.all().indexOf(scan.getStore()));
        byte[] from = scan.getFrom().isEmpty() ? new byte[1] : scan.getFrom().toByteArray();
        List<byte[]> keys = store.keys(from, Keys.endOfEntries(), limit);
        Report.Builder page = Report.newBuilder();
        keys.stream()
                .map(key -> Entry.newBuilder()
                        .setKey(ByteString.copyFrom(key))
                        .setValue(StoredEntries.read(store, key))
                        .build())
                .flatMap(entry -> entry.getValue().hasLoneToken()
                        ? LoneTokens.exported(entry.getValue().getLoneToken())
                        : Stream.of(entry))
                .filter(entry -> EntryTransfer.isTransferable(entry) && !tokens.holdsDeniedToken(entry.getValue()))
                .forEach(page::addEntries);
        return keys.size() < limit ? page : page.setNext(ByteString.copyFrom(after(keys.get(limit - 1))));
    }

    private static byte[] after(byte[] key) {
        return Arrays.copyOf(key, key.length + 1);
    }
}

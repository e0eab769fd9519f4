package dev.jeton.state.ledger;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.state.apply.StoreWriter;
import dev.jeton.state.rules.Admission;
import dev.jeton.state.rules.Cascade;
import dev.jeton.state.rules.ClientChanges;
import dev.jeton.state.rules.Clocks;
import dev.jeton.state.rules.Decision;
import dev.jeton.state.rules.DenialMerge;
import dev.jeton.state.rules.GrantMerge;
import dev.jeton.state.rules.GrantUpdate;
import dev.jeton.state.rules.History;
import dev.jeton.state.rules.IssueRule;
import dev.jeton.state.rules.LoneIssues;
import dev.jeton.state.rules.Marks;
import dev.jeton.state.rules.Redemption;
import dev.jeton.state.rules.Restoration;
import dev.jeton.state.rules.Revocation;
import dev.jeton.state.rules.Source;
import dev.jeton.state.rules.Sweeper;
import dev.jeton.state.rules.TokenMerge;
import dev.jeton.state.rules.WellFormed;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.LoneBatches;
import dev.jeton.state.store.Store;
import dev.jeton.state.store.StoreName;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.TokenView;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The replicated state machine of one partition. The same log records give the same decisions and the same tokens,
 * live and in recovery alike.
 *
 * <p>A record is processed in rounds. In each, a rule reads the stores through a {@link TokenView} and returns changes,
 * and the {@link StoreWriter} applies them, so that the next round sees them. Each call of {@code writer.apply} below
 * is one round. This class only puts the rounds in order.
 *
 * <p>Only the partition's stream thread may call it, except for {@link #swept}.
 */
public final class Ledger {
    private final TokenView view;
    private final StoreWriter writer;
    private final List<Event> unwritten = new ArrayList<>();
    private boolean sweepBacklog;
    private boolean cascadeDue;
    private boolean started;

    public Ledger(Stores<? extends Store> stores) {
        view = new TokenView(stores);
        writer = new StoreWriter(stores);
    }

    /**
     * Decides a record, and applies the result.
     *
     * @param record one that is {@link WellFormed}
     * @param appendedAtMs the record's time by the broker's clock, which the sweep never passes
     * @return the verdict for the caller, and the facts to publish
     */
    public Decision process(LogRecord record, long appendedAtMs) {
        return process(List.of(record), appendedAtMs).get(0);
    }

    /**
     * The same for consecutive records, whose lone tokens share batches. A batch is written by the time that any other kind of
     * record is decided, and when this returns. How records are grouped changes no decision, only which batch a token is in.
     */
    public List<Decision> process(List<LogRecord> records, long appendedAtMs) {
        if (!started) {
            writer.apply(Clocks.startIfNew(records.get(0), appendedAtMs, view));
            started = true;
        }
        List<Decision> decisions = new ArrayList<>(records.size());
        for (LogRecord record : records) {
            decisions.add(LoneIssues.factOf(record)
                    .filter(fact -> LoneIssues.mayBeBatched(fact, view))
                    .map(fact -> addToBatch(fact, record.hasIssue() ? Source.DECIDED_HERE : Source.COPIED))
                    .orElseGet(() -> processAlone(record, appendedAtMs)));
        }
        writeBatches();
        return decisions;
    }

    private Decision addToBatch(Event fact, Source source) {
        writer.apply(LoneIssues.extendRetention(fact, source, view));
        unwritten.add(fact);
        return source == Source.DECIDED_HERE ? Decision.accept(fact) : Decision.accept();
    }

    private void writeBatches() {
        writer.apply(LoneBatches.pack(unwritten));
        unwritten.clear();
    }

    private Decision processAlone(LogRecord record, long appendedAtMs) {
        writeBatches();
        cascadeDue = record.hasTick();
        Decision decision = decide(record, appendedAtMs);
        return cascadeDue ? withCascade(decision) : decision;
    }

    private Decision decide(LogRecord record, long appendedAtMs) {
        return switch (record.getCommandCase()) {
            case ISSUE -> carryOutIssue(IssueRule.decide(record, view));
            case REDEEM -> carryOut(Redemption.decide(record, view));
            case WITHDRAW -> carryOut(Redemption.decideWithdrawal(record, view));
            case REVOKE_TOKEN -> carryOut(Revocation.decideToken(record, view));
            case REVOKE_GRANT -> carryOut(Revocation.decideGrant(record, view));
            case CUT_OFF -> carryOut(Revocation.decideCutOff(record, view));
            case MARK -> carryOut(Marks.decide(record.getMark(), view));
            case CLIENT_CHANGED -> carryOut(ClientChanges.decide(record, view));
            case RAISE_STORE_FORMAT -> carryOut(Clocks.raiseFormat(record.getRaiseStoreFormat(), view));
            case TICK -> tick(record, appendedAtMs);
            case MIRRORED -> mergeMirrored(record.getMirrored(), record.getTimeMs());
            case RESTORE -> restore(record);
            case COMMAND_NOT_SET -> Decision.accept();
        };
    }

    /** Whether the last tick left expired entries or a cascade behind, so that another is wanted soon. */
    public boolean hasSweepBacklog() {
        return sweepBacklog;
    }

    /** How many entries have been swept from each store. Any thread may ask. */
    public Stores<Long> swept() {
        return writer.expired();
    }

    /** Applies a decision's own changes, and then merges each of its facts. */
    private Decision carryOut(Decision decision) {
        writer.apply(decision.changes());
        decision.facts().forEach(fact -> mergeFact(fact, Source.DECIDED_HERE));
        return decision;
    }

    private Decision carryOutIssue(Decision decision) {
        for (Event fact : decision.facts()) {
            IssueRule.fastPath(fact, view)
                    .ifPresentOrElse(
                            changes -> {
                                writer.apply(changes);
                                noteCascade(fact, Source.DECIDED_HERE);
                            },
                            () -> mergeFact(fact, Source.DECIDED_HERE));
        }
        return decision;
    }

    private void noteCascade(Event fact, Source source) {
        List<Change> note = Cascade.noteAfter(fact, source, view);
        writer.apply(note);
        cascadeDue |= !note.isEmpty();
    }

    /** Ends a batch of the grants that were exchanged from revoked ones, and adds those facts to the decision's. */
    private Decision withCascade(Decision decision) {
        List<Event> facts = new ArrayList<>(decision.facts());
        int left = Cascade.BATCH;
        while (left > 0) {
            Cascade.Step step = Cascade.next(left, view).orElse(null);
            if (step == null) {
                break;
            }
            writer.apply(step.changes());
            step.revocations().forEach(fact -> mergeFact(fact, step.source()));
            if (step.source() == Source.DECIDED_HERE) {
                facts.addAll(step.revocations());
            }
            left -= step.changes().size();
        }
        sweepBacklog |= left <= 0;
        return new Decision(decision.verdict(), facts, decision.changes());
    }

    /** Merges a fact into the stores, and then into its grant's history. */
    private void mergeFact(Event fact, Source source) {
        switch (fact.getFactCase()) {
            case ISSUED, REDEEMED, USE_WITHDRAWN ->
                Admission.ofFact(fact, source, view).ifPresent(this::merge);
            case TOKEN_REVOKED -> writer.apply(DenialMerge.tokenRevoked(fact, view));
            case GRANT_REVOKED -> writer.apply(DenialMerge.grantRevoked(fact, view));
            case CUT_OFF -> writer.apply(DenialMerge.cutOff(fact, view));
            case HEARTBEAT, CLIENT_CHANGED -> {}
            case FACT_NOT_SET -> throw new IllegalArgumentException("the event holds no fact");
        }
        writer.apply(History.add(fact, view));
        noteCascade(fact, source);
    }

    /** Merges the grant first, and then each token. */
    private void merge(GrantUpdate update) {
        writer.apply(GrantMerge.merge(update, view));
        for (TokenEntry token : update.tokens()) {
            writer.apply(TokenMerge.merge(token, view));
        }
    }

    private Decision mergeMirrored(Event fact, long arrivedAtMs) {
        if (fact.hasHeartbeat()) {
            writer.apply(Clocks.recordHeartbeat(fact.getRegion(), fact.getTimeMs(), arrivedAtMs, view));
        }
        mergeFact(fact, Source.COPIED);
        return Decision.accept();
    }

    private Decision restore(LogRecord record) {
        Stored value = record.getRestore().getValue();
        if (value.hasToken()) {
            Admission.ofRestoredToken(record, view).ifPresent(update -> {
                merge(update);
                noteCascade(update.fact(), Source.COPIED);
            });
        } else if (value.hasGrant()) {
            Admission.ofRestoredGrant(record, view).ifPresent(this::merge);
        } else {
            writer.apply(Restoration.ofPlainEntry(record, view));
        }
        return Decision.accept();
    }

    /** Advances the clocks, sweeps the stores, and then merges the revocations that the sweep found to be due. */
    private Decision tick(LogRecord tick, long appendedAtMs) {
        long sweepMs = Clocks.sweepTimeOf(tick, appendedAtMs);
        Decision clocks = Clocks.advance(tick, sweepMs, view);
        writer.apply(clocks.changes());

        List<Event> facts = new ArrayList<>();
        Set<StoreName> done = EnumSet.noneOf(StoreName.class);
        for (StoreName store : Sweeper.ORDER) {
            Sweeper.Batch batch = Sweeper.nextBatch(store, writer.sweepCursor(store), sweepMs, done, view);
            facts.addAll(sweep(batch, tick));
            if (batch.isLast()) {
                done.add(store);
            }
        }
        sweepBacklog = !done.containsAll(Sweeper.ORDER);

        facts.addAll(clocks.facts());
        return carryOut(Decision.accept(facts.toArray(Event[]::new)));
    }

    /** Sweeps a batch in a round for each entry, since one removal can affect the next. Returns the facts that result. */
    private List<Event> sweep(Sweeper.Batch batch, LogRecord tick) {
        writer.apply(batch.changes());
        List<Event> facts = new ArrayList<>();
        for (byte[] dueKey : batch.dueKeys()) {
            Decision review = Sweeper.review(batch.store(), dueKey, batch.untilMs(), tick, view);
            writer.apply(review.changes());
            facts.addAll(review.facts());
        }
        return facts;
    }
}

package dev.jeton.state.rules;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Heartbeat;
import dev.jeton.schemas.events.Redeemed;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.events.UseWithdrawn;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Mark;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.Use;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Store;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.Table;
import dev.jeton.state.store.TokenView;
import java.util.ArrayList;
import java.util.List;

/**
 * One partition's state, as a fold over its log. The same records give the same stores and the same decisions, live
 * and in recovery alike. One thread calls it, with records that are {@link WellFormed}.
 */
public final class Ledger {
    private final Stores<Table> tables;
    private final TokenView tokens;
    private final TokenWriter tokenWriter;
    private final DenialWriter denialWriter;
    private final History history;
    private final Clocks clocks;
    private final Sweeper sweeper;
    private boolean sweptClean = true;
    private boolean started;

    public Ledger(Stores<? extends Store> stores) {
        TokenView view = new TokenView(stores);
        tables = stores.map(store -> new Table(store, () -> view.sweepTime().getCurrentMs()));
        tokens = view;
        denialWriter = new DenialWriter(tables, tokens);
        tokenWriter = new TokenWriter(tables, tokens, denialWriter);
        history = new History(tables.cts(), tokens);
        clocks = new Clocks(tables, tokens);
        sweeper = new Sweeper(tables, tokens, denialWriter);
    }

    /**
     * Decides a command, and applies the facts that result.
     *
     * @param appendedAtMs the record's time by the broker's clock, which the sweep never passes
     */
    public Decision process(LogRecord record, long appendedAtMs) {
        if (!started) {
            clocks.startIfNew(Math.min(record.getTimeMs(), appendedAtMs));
            started = true;
        }
        if (record.hasMirrored()) {
            merge(record.getMirrored(), record.getTimeMs());
        } else if (record.hasRestore()) {
            restore(Decision.factOf(record).build(), record.getRestore());
        }
        Decision decision = decide(record, appendedAtMs);
        if (record.hasIssue()) {
            decision.facts().forEach(this::create);
        } else {
            decision.facts().forEach(fact -> apply(fact, Source.DECIDED_HERE));
        }
        return decision;
    }

    /** Whether the last tick left expired entries behind, so that another is wanted soon. */
    public boolean hasSweepBacklog() {
        return !sweptClean;
    }

    /** How many entries have been swept from each store. Any thread may ask. */
    public Stores<Long> swept() {
        return tables.map(Table::removed);
    }

    private Decision decide(LogRecord command, long appendedAtMs) {
        return switch (command.getCommandCase()) {
            case ISSUE -> issue(command);
            case REDEEM -> Redemption.decide(command, tokens);
            case WITHDRAW -> Redemption.decideWithdrawal(command, tokens);
            case REVOKE_TOKEN -> Revocation.decideToken(command, tokens);
            case REVOKE_GRANT -> Revocation.decideGrant(command, tokens);
            case CUT_OFF -> Revocation.decideCutOff(command, tables.denylist().get(Keys.cutOff(command.getCutOff())));
            case MARK -> mark(command);
            case TICK -> tick(command, appendedAtMs);
            case MIRRORED, RESTORE, COMMAND_NOT_SET -> Decision.accept();
        };
    }

    // A consent is the one issue that waits for a verdict, and so the one that may be submitted twice.
    private Decision issue(LogRecord command) {
        boolean repeated =
                command.getIssue().getTokensList().stream().anyMatch(token -> token.getKind() == TokenKind.CONSENT)
                        && tokens.grant(GrantId.of(command.getGrant())) != null;
        return repeated
                ? Decision.accept()
                : Decision.accept(
                        Decision.factOf(command).setIssued(command.getIssue()).build());
    }

    private Decision tick(LogRecord tick, long appendedAtMs) {
        long allowedMs = tick.getTick().getSweepUntilMs() > 0 ? tick.getTick().getSweepUntilMs() : tick.getTimeMs();
        long sweepMs = Math.min(allowedMs, appendedAtMs);
        List<Event> facts = new ArrayList<>();
        boolean heartbeatDue = clocks.advance(tick.getTimeMs(), sweepMs);
        sweptClean = sweeper.sweep(
                sweepMs, suspicion -> Redemption.judge(suspicion, tick, tokens).ifPresent(facts::add));
        if (heartbeatDue) {
            facts.add(Decision.factOf(tick)
                    .setHeartbeat(Heartbeat.getDefaultInstance())
                    .build());
        }
        return Decision.accept(facts.toArray(Event[]::new));
    }

    private void create(Event fact) {
        tokenWriter.create(fact);
        history.add(fact);
    }

    private void merge(Event fact, long arrivedAtMs) {
        if (fact.hasHeartbeat()) {
            clocks.heard(fact.getRegion(), fact.getTimeMs(), arrivedAtMs);
        }
        apply(fact, Source.COPIED);
    }

    private void restore(Event occasion, Entry entry) {
        byte[] key = entry.getKey().toByteArray();
        Stored value = entry.getValue();
        if (value.hasToken()) {
            tokenWriter.restore(
                    occasion, value.getToken(), entry.getAsOfMs() > 0 ? entry.getAsOfMs() : occasion.getTimeMs());
        } else if (value.hasGrant()) {
            tokenWriter.restore(occasion, value.getGrant());
        } else if (value.hasDenial()) {
            denialWriter.restore(occasion, key, value);
        } else if (value.hasForgottenUntilMs()) {
            denialWriter.forgetUntil(value.getForgottenUntilMs());
        } else if (tables.cts().get(key).getVersion() == 0) {
            tables.cts().put(key, Stored.getDefaultInstance(), value.toBuilder());
        }
    }

    // No fact: one for each assertion and proof would double the events, and say nothing about a token.
    private Decision mark(LogRecord command) {
        Mark mark = command.getMark();
        byte[] key = Keys.mark(new TokenId(mark.getId()));
        Stored before = tables.cts().get(key);
        if (before.hasMarkHolder()) {
            return before.getMarkHolder().equals(mark.getHolder()) ? Decision.accept() : Decision.refuse(Status.SPENT);
        }
        // Expired here, though not by the gateway's clock. An earlier use would have been swept.
        if (mark.getKeepUntilMs() < tokens.sweepTime().getCurrentMs()) {
            return Decision.refuse(Status.EXPIRED);
        }
        Stored.Builder made =
                Stored.newBuilder().setMarkHolder(mark.getHolder()).setKeepUntilMs(mark.getKeepUntilMs());
        tables.cts().put(key, before, made);
        return Decision.accept();
    }

    private void apply(Event fact, Source source) {
        switch (fact.getFactCase()) {
            case ISSUED -> tokenWriter.issue(fact, fact.getIssued().getTokensList(), source);
            case REDEEMED -> {
                Redeemed redeemed = fact.getRedeemed();
                tokenWriter.use(
                        fact,
                        redeemed.getSpent(),
                        Use.newBuilder().setId(redeemed.getUseId()).setGraceMs(redeemed.getGraceMs()),
                        redeemed.getTokensList(),
                        source);
            }
            case USE_WITHDRAWN -> {
                UseWithdrawn withdrawn = fact.getUseWithdrawn();
                tokenWriter.use(
                        fact,
                        withdrawn.getSpent(),
                        Use.newBuilder().setId(withdrawn.getUseId()).setWithdrawn(true),
                        List.of(),
                        source);
            }
            case TOKEN_REVOKED -> denialWriter.revokeToken(fact, fact.getTokenRevoked());
            case GRANT_REVOKED -> denialWriter.revokeGrant(fact, fact.getGrantRevoked());
            case CUT_OFF -> denialWriter.cutOff(fact, fact.getCutOff());
            case HEARTBEAT -> {}
            case FACT_NOT_SET -> throw new IllegalArgumentException("the event holds no fact");
        }
        history.add(fact);
    }
}

package dev.jeton.state.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Issued;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.events.UseWithdrawn;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Redeem;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.schemas.internal.Tick;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.ledger.Ledger;
import dev.jeton.state.store.MemoryStore;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.TokenView;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;

/** A ledger with a clock that the test moves, driven the way a gateway would. */
final class Partition {
    static final long START = 1_800_000_000_000L;
    static final long HOUR = Duration.ofHours(1).toMillis();
    static final long DAY = 24 * HOUR;

    /** A token as its holder has it. */
    record Held(Grant grant, Token token) {}

    final Stores<MemoryStore> stores = Stores.NAMES.map(name -> new MemoryStore());
    final List<Event> facts = new ArrayList<>();
    /** The facts, and the heartbeats between them. */
    final List<Event> published = new ArrayList<>();

    final List<LogRecord> log = new ArrayList<>();
    long now = START;

    /** The latest time that the broker gives a record. */
    long brokerNow = Long.MAX_VALUE;

    private final String region;
    private Ledger ledger = new Ledger(stores);
    private int counter;

    Partition(String region) {
        this.region = region;
    }

    Grant grant(String client, String user) {
        GrantId id = GrantId.create(new Route(Route.hintOf(region), 0), now, newId().toByteArray());
        return Grant.newBuilder()
                .setId(id.bytes())
                .setRealm("alpha")
                .setClientId(client)
                .setUser(user)
                .build();
    }

    Held issue(Grant grant, TokenKind kind, Storage storage, long lifetime) {
        Token token = Token.newBuilder()
                .setId(newId())
                .setKind(kind)
                .setStorage(storage)
                .setIssuedAtMs(now)
                .setExpiresAtMs(lifetime == Retention.NEVER ? lifetime : now + lifetime)
                .build();
        process(command(grant).setIssue(Issued.newBuilder().addTokens(token)));
        return new Held(grant, token);
    }

    /** The command for a new grant with a lone token. */
    LogRecord.Builder loneIssue(String user, Storage storage, long lifetime) {
        Grant grant = grant("app", user);
        Token.Builder token = Token.newBuilder()
                .setId(newId())
                .setKind(TokenKind.ACCESS_TOKEN)
                .setStorage(storage)
                .setIssuedAtMs(now)
                .setExpiresAtMs(now + lifetime);
        GrantId id = GrantId.of(grant).tiedTo(new TokenId(token.getId()));
        return command(grant.toBuilder().setId(id.bytes()).build())
                .setIssue(Issued.newBuilder().addTokens(token));
    }

    Held issueLone(String user, Storage storage, long lifetime) {
        return issueTogether(List.of(loneIssue(user, storage, lifetime))).get(0);
    }

    List<Held> issueTogether(List<LogRecord.Builder> commands) {
        processTogether(commands);
        return commands.stream()
                .map(command -> new Held(command.getGrant(), command.getIssue().getTokens(0)))
                .toList();
    }

    Held successorOf(Held spent) {
        Token old = spent.token();
        long lifetime = old.getExpiresAtMs() - old.getIssuedAtMs();
        Token.Builder next = old.toBuilder()
                .setId(idOf("after " + TokenId.of(old)))
                .setGeneration(old.getGeneration() + 1)
                .setIssuedAtMs(now)
                .setExpiresAtMs(old.getExpiresAtMs() == Retention.NEVER ? Retention.NEVER : now + lifetime);
        return new Held(spent.grant(), next.build());
    }

    LogRecord.Builder redeemCommand(Held held, long graceMs) {
        return command(held.grant())
                .setRedeem(Redeem.newBuilder()
                        .setPresented(held.token().getId())
                        .setClientId(held.grant().getClientId())
                        .addTokens(successorOf(held).token())
                        .setGraceMs(graceMs)
                        .setConfirmsReuse(true));
    }

    /** Redeems, and lets no earlier use be withdrawn meanwhile. */
    Status redeem(Held held, long graceMs) {
        LogRecord.Builder command = redeemCommand(held, graceMs);
        Verdict verdict = process(command);
        if (verdict.getStatus() == Status.SPENT) {
            command.getRedeemBuilder().addAllSettledUses(verdict.getUnsettledUsesList());
            verdict = process(command);
        }
        return verdict.getStatus();
    }

    Held rotate(Held held) {
        assertThat(redeem(held, 0)).isEqualTo(Status.OK);
        return successorOf(held);
    }

    void withdraw(Held held, ByteString use) {
        process(command(held.grant())
                .setWithdraw(UseWithdrawn.newBuilder().setSpent(held.token()).setUseId(use)));
    }

    void revoke(Held held) {
        process(command(held.grant()).setRevokeToken(held.token()));
    }

    void cutOff(CutOff.Builder cutOff) {
        process(command(null).setCutOff(cutOff.setRealm("alpha").setUntilMs(now)));
    }

    void merge(Event fact) {
        process(command(null).setMirrored(fact));
    }

    /** Moves the clock, and ticks until nothing more is due. */
    void pass(long millis) {
        now += millis;
        do {
            tick();
        } while (ledger.hasSweepBacklog());
    }

    void tick() {
        process(command(null).setTick(Tick.getDefaultInstance()));
    }

    /** Merges all that the other has published, in order, as the mirror would. */
    void hear(Partition other) {
        List.copyOf(other.published).forEach(this::merge);
    }

    Report survey(Survey.Builder survey) {
        return Surveys.answer(survey.setTimeMs(now).build(), new TokenView(stores));
    }

    /** Loses whatever is not in the stores, as a failover does. */
    void restart() {
        ledger = new Ledger(stores);
    }

    Status status(Held held) {
        Lookup.Builder lookup =
                Lookup.newBuilder().setTimeMs(now).setTokenId(held.token().getId());
        if (held.token().getStorage() == Storage.CLIENT_SIDE) {
            if (held.token().getExpiresAtMs() <= now) {
                return Status.EXPIRED;
            }
            lookup.setGrant(held.grant())
                    .setKind(held.token().getKind())
                    .setExpiresAtMs(held.token().getExpiresAtMs());
        }
        return Lookups.find(lookup.build(), new TokenView(stores)).getStatus();
    }

    boolean isActive(Held held) {
        return status(held) == Status.OK;
    }

    /** How many entries there are about tokens, grants and denials. */
    long size() {
        return stores.all().stream()
                .flatMap(store -> store.entries().keySet().stream())
                .filter(key -> key[0] != 'x' && key[0] != 'n' && key[0] != 'p' && key[0] != 'w')
                .count();
    }

    /** Every key and value of each store, in hex. */
    Stores<List<String>> dump() {
        HexFormat hex = HexFormat.of();
        return stores.map(store -> store.entries().entrySet().stream()
                .map(entry -> hex.formatHex(entry.getKey()) + "=" + hex.formatHex(entry.getValue()))
                .toList());
    }

    Verdict process(LogRecord.Builder command) {
        return processTogether(List.of(command)).get(0).verdict();
    }

    List<Decision> processTogether(List<LogRecord.Builder> commands) {
        List<LogRecord> records =
                commands.stream().map(LogRecord.Builder::build).toList();
        assertThat(records).allMatch(WellFormed::check);
        log.addAll(records);
        List<Decision> decisions =
                ledger.process(records, Math.min(brokerNow, records.get(0).getTimeMs()));
        decisions.stream().flatMap(decision -> decision.facts().stream()).forEach(fact -> {
            published.add(fact);
            if (!fact.hasHeartbeat()) {
                facts.add(fact);
            }
        });
        return decisions;
    }

    LogRecord.Builder command(Grant grant) {
        LogRecord.Builder command = LogRecord.newBuilder()
                .setVersion(Format.VERSION)
                .setRequestId(newId())
                .setTimeMs(now)
                .setRegion(region);
        return grant == null ? command : command.setGrant(grant);
    }

    private ByteString newId() {
        return idOf(region + counter++);
    }

    private static ByteString idOf(String name) {
        UUID id = UUID.nameUUIDFromBytes(name.getBytes(UTF_8));
        return ByteString.copyFrom(ByteBuffer.allocate(16)
                .putLong(id.getMostSignificantBits())
                .putLong(id.getLeastSignificantBits())
                .array());
    }
}

package dev.jeton.processor.owner;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.rules.Decision;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/**
 * One seeded history of a partition: two owners that both believe they have it, writes that are delayed and reordered,
 * facts that arrive again, pauses, and wrong clocks. {@link SimulatedClients} work meanwhile, and check every answer.
 */
final class Simulation {
    /** What the product does against a fault. A history can leave one out, to show that it would be missed. */
    enum Guard {
        SWEEP_TIME,
        FORGOTTEN_DENIALS,
        RIVAL_WAIT
    }

    /** What happens to the clocks. */
    enum Clocks {
        /** A running machine's jumps for up to a minute. Nothing may be lost. */
        JUMP,

        /** Every machine's is anything, from its start on. Nothing revoked may come back. */
        ANYTHING
    }

    record Appended(LogRecord record, long brokerTimeMs) {}

    private record Sent(LogRecord record, long arrivesAtMs) {}

    private static final int STEPS = 240;
    private static final List<Long> ERRORS_MS =
            List.of(40_000L, 3_000_000L, 86_400_000L, 40 * 86_400_000L, 4_000 * 86_400_000L);

    final List<Appended> log = new ArrayList<>();
    final List<SimulatedOwner> owners = new ArrayList<>();
    final Random random;
    long nowMs = 1_800_000_000_000L;

    private final Clocks clocks;
    private final Set<Guard> guards;
    private final SimulatedClients clients;
    private final List<Sent> inFlight = new ArrayList<>();
    private final List<Event> facts = new ArrayList<>();
    private long brokerErrorMs;
    private long clocksRightAtMs;
    private int ids;

    Simulation(long seed, Clocks clocks, Set<Guard> guards) {
        this.random = new Random(seed);
        this.clocks = clocks;
        this.guards = guards;
        this.clients = new SimulatedClients(this, clocks == Clocks.JUMP);
        owners.add(new SimulatedOwner(this, ++ids, null, 0));
    }

    /** Returns what went wrong first, if anything. */
    Optional<String> run() {
        for (int step = 0; step < STEPS && clients.violation().isEmpty(); step++) {
            disturb();
            clients.act();
            advance(random.nextInt(4) == 0 ? random.nextInt(300) : 1_000);
            clients.check();
        }
        return clients.violation();
    }

    /** Stops everything for this long, starts again with right clocks, and returns how much is stored after five minutes. */
    long sizeAfterStop(Duration stop) {
        nowMs += stop.toMillis();
        SimulatedOwner next = new SimulatedOwner(this, ++ids, owners.get(0), 0);
        owners.clear();
        owners.add(next);
        brokerErrorMs = 0;
        for (int second = 0; second < 300; second++) {
            advance(1_000);
        }
        return next.size();
    }

    private void disturb() {
        int choice = random.nextInt(100);
        SimulatedOwner victim = owners.get(random.nextInt(owners.size()));
        if (clocks == Clocks.JUMP && nowMs >= clocksRightAtMs) {
            owners.forEach(owner -> owner.clockErrorMs = 0);
            brokerErrorMs = 0;
        }
        if (choice < 5) {
            victim.pausedUntilMs = nowMs + random.nextInt(8_000);
        } else if (choice < 10 && !facts.isEmpty()) {
            send(command(nowMs).setMirrored(facts.get(random.nextInt(facts.size()))));
        } else if (choice < 11) {
            takeOver(victim, clocks == Clocks.JUMP ? 0 : victim.clockErrorMs);
        } else if (choice < 18) {
            disturbClocks(victim);
        }
    }

    private void disturbClocks(SimulatedOwner victim) {
        if (clocks == Clocks.JUMP && nowMs >= clocksRightAtMs + 10_000) {
            // The broker's too, half of the time, as on one machine.
            victim.clockErrorMs = anyError();
            brokerErrorMs = random.nextBoolean() ? victim.clockErrorMs : 0;
            clocksRightAtMs = nowMs + random.nextInt(60_000);
        } else if (clocks == Clocks.ANYTHING && nowMs >= clocksRightAtMs && !facts.isEmpty()) {
            // Long enough to be believed, and then perhaps right again.
            brokerErrorMs = brokerErrorMs != 0 && random.nextBoolean() ? 0 : anyError();
            clocksRightAtMs = nowMs + 60_000 + random.nextInt(90_000);
            takeOver(victim, brokerErrorMs);
        }
    }

    private void takeOver(SimulatedOwner previous, long clockErrorMs) {
        owners.retainAll(List.of(previous));
        owners.add(new SimulatedOwner(this, ++ids, previous, clockErrorMs));
    }

    long anyError() {
        return ERRORS_MS.get(random.nextInt(ERRORS_MS.size())) * (random.nextInt(4) == 0 ? -1 : 1);
    }

    private void advance(long millis) {
        nowMs += millis;
        owners.stream().filter(owner -> !owner.isPaused()).forEach(SimulatedOwner::tick);
        Collections.shuffle(inFlight, random);
        for (Sent sent : List.copyOf(inFlight)) {
            if (sent.arrivesAtMs() <= nowMs) {
                inFlight.remove(sent);
                log.add(new Appended(sent.record(), nowMs + brokerErrorMs));
                clients.appended(sent.record(), log.size() - 1);
            }
        }
        owners.stream()
                .filter(owner -> !owner.isPaused() && random.nextInt(4) > 0)
                .forEach(SimulatedOwner::catchUp);
    }

    void send(LogRecord.Builder record) {
        inFlight.add(new Sent(record.build(), nowMs + (random.nextInt(8) == 0 ? random.nextInt(4_000) : 0)));
    }

    void decided(LogRecord command, Decision decision, Duration heldBack) {
        facts.addAll(decision.facts());
        // An answer takes time too, so it never arrives in the very instant in which a lease ends.
        clients.decided(command, decision.verdict().getStatus(), nowMs + heldBack.toMillis() + 1);
    }

    LogRecord.Builder command(long timeMs) {
        return LogRecord.newBuilder()
                .setVersion(Format.VERSION)
                .setRequestId(newId())
                .setTimeMs(timeMs)
                .setRegion("eu");
    }

    ByteString newId() {
        return ByteString.copyFrom(
                ByteBuffer.allocate(TokenId.BYTES).putInt(++ids).array());
    }

    boolean has(Guard guard) {
        return guards.contains(guard);
    }

    long nanos() {
        return MILLISECONDS.toNanos(nowMs - 1_700_000_000_000L);
    }
}

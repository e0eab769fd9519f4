package dev.jeton.processor.owner;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.protobuf.ByteString;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.processor.clock.SweepPacer;
import dev.jeton.processor.kafka.Appender;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.internal.Call;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Reply;
import dev.jeton.schemas.internal.Tick;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.store.TokenView;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The partitions that this process owns right now. Thread-safe. */
public final class LocalPartitions implements Owner {
    public static final Duration TICK_INTERVAL = Duration.ofMillis(400);

    private static final Logger LOG = LoggerFactory.getLogger(LocalPartitions.class);
    private static final Duration LEAP_WARNING_THRESHOLD = Duration.ofMinutes(10);

    private final AtomicBoolean warnedOfLeap = new AtomicBoolean();
    private final AtomicReferenceArray<@Nullable OwnedPartition> owned;
    private final Map<Integer, LogEnd> seenEnds = new ConcurrentHashMap<>();
    private final String region;
    private final Appender appender;
    private final SteadyClock clock;
    private final boolean alone;
    private final IdlePace pace;
    private final SecureRandom random = new SecureRandom();
    private final IdleBackoff backoff = new IdleBackoff(System::nanoTime);

    /** With {@code alone}, an earlier owner was this data folder's last process, and cannot be serving. */
    public LocalPartitions(String region, int partitions, Appender appender, SteadyClock clock, boolean alone) {
        this.alone = alone;
        this.pace = new IdlePace(alone, System::nanoTime);
        this.region = region;
        this.owned = new AtomicReferenceArray<>(partitions);
        this.appender = appender;
        this.clock = clock;
    }

    /** The number of the log's partitions, whoever owns them. */
    public int count() {
        return owned.length();
    }

    public IdlePace pace() {
        return pace;
    }

    public IdleBackoff backoff() {
        return backoff;
    }

    /** Notes where a partition's log has ended, which shortens the wait for its owner's lease should this process succeed it. */
    public void sawEnd(int partition, LogEnd end) {
        seenEnds.put(partition, end);
    }

    /** Starts owning a partition, whose log is applied from the offset {@code resumedAt} on. */
    public OwnedPartition take(int number, long resumedAt, TokenView tokens) {
        SweepPacer pacer = new SweepPacer(tokens.sweepTime().getFurthestMs(), System::nanoTime);
        Rivals rivals = new Rivals(resumedAt, () -> Optional.ofNullable(seenEnds.get(number)), System::nanoTime);
        Lease lease = new Lease(random.nextLong(), rivals, tick -> write(number, tick, pacer), System::nanoTime);
        OwnedPartition partition =
                new OwnedPartition(number, tokens, lease, backoff, pace, alone, appender::clockSkewMs);
        owned.set(number, partition);
        partition.tick();
        return partition;
    }

    public void release(OwnedPartition partition) {
        owned.compareAndSet(partition.number(), partition, null);
        partition.close();
    }

    /** Call it every {@link #TICK_INTERVAL}. */
    public void tick() {
        all().forEach(OwnedPartition::tick);
    }

    /** Whether every partition held here can be queried. */
    public boolean areAllServing() {
        return all().allMatch(OwnedPartition::isServing);
    }

    public IntStream serving() {
        return all().filter(OwnedPartition::isServing).mapToInt(OwnedPartition::number);
    }

    public boolean owns(int partition) {
        return owned.get(partition) != null;
    }

    @Override
    public CompletableFuture<Reply> ask(Call call, Deadline deadline) {
        int number = call.getPartition();
        OwnedPartition partition = number >= 0 && number < owned.length() ? owned.get(number) : null;
        if (call.hasIsServing()) {
            return completedFuture(Reply.newBuilder()
                    .setServing(partition != null && partition.isServing())
                    .build());
        }
        return partition == null ? completedFuture(NOT_SERVED) : partition.answer(call, deadline);
    }

    private Stream<OwnedPartition> all() {
        return IntStream.range(0, owned.length()).mapToObj(owned::get).filter(Objects::nonNull);
    }

    private void warnOfLeap(long heldBackMs) {
        // A wall clock that has jumped back holds the sweep too, and is reported as a skew.
        if (heldBackMs + Math.min(0, clock.ignoredJumpMs()) > LEAP_WARNING_THRESHOLD.toMillis()
                && warnedOfLeap.compareAndSet(false, true)) {
            LOG.warn(
                    "By this machine's clock, {} minutes have passed since tokens last expired. If the clock is wrong, stop Jeton within {} s. Otherwise expiry then catches up.",
                    MILLISECONDS.toMinutes(heldBackMs),
                    SweepPacer.HOLD.toSeconds());
        }
    }

    // A lost tick needs no handling: the lease lapses unless a later one arrives.
    private void write(int partition, Tick tick, SweepPacer pacer) {
        // It is at least 1, since 0 means that the record's own time counts.
        long sweepUntilMs = Math.max(1, pacer.allow(clock.cautiousMillis()));
        long heldBackMs = clock.millis() - sweepUntilMs;
        warnOfLeap(heldBackMs);
        // The hold and the catching up are counted in ticks.
        if (heldBackMs > SweepPacer.TOLERANCE.toMillis()) {
            pace.noteUse();
        }
        if (alone) {
            // The embedded broker shares this process's clock, so only the stores can confirm a jump of the wall clock.
            clock.crossCheck(pacer.expectedMs());
        }
        ByteBuffer id =
                ByteBuffer.allocate(2 * Long.BYTES).putLong(tick.getOwner()).putLong(tick.getSentNanos());
        LogRecord record = LogRecord.newBuilder()
                .setVersion(Format.VERSION)
                .setRequestId(ByteString.copyFrom(id.array()))
                .setTimeMs(clock.millis())
                .setRegion(region)
                .setTick(tick.toBuilder().setSweepUntilMs(sweepUntilMs))
                .build();
        var unused = appender.append(Topics.LOG, partition, null, record.toByteArray());
    }
}

package dev.jeton.processor.stream;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.processor.commit.Resumption;
import dev.jeton.processor.commit.StampingProducer;
import dev.jeton.processor.kafka.Progress;
import dev.jeton.processor.kafka.TopicSpec;
import dev.jeton.processor.owner.LocalPartitions;
import dev.jeton.processor.owner.OwnedPartition;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.LogSlice;
import dev.jeton.state.ledger.Ledger;
import dev.jeton.state.rules.Decision;
import dev.jeton.state.rules.LoneIssues;
import dev.jeton.state.rules.WellFormed;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.Store;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.TokenView;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The topology's one processor. It passes each record of a partition to the {@link Ledger}, publishes the facts that
 * result, and gives the verdict to the {@link OwnedPartition} for whoever waits. Only its stream thread calls it.
 */
final class LogProcessor implements Processor<byte[], byte[], OutputKey, byte[]> {
    private static final Logger LOG = LoggerFactory.getLogger(LogProcessor.class);

    private record Running(
            ProcessorContext<OutputKey, byte[]> context,
            Ledger ledger,
            Stores<Store> stores,
            FilteredStore denylist,
            OwnedPartition partition,
            PartitionMeters meters,
            Progress backlog,
            Runnable commit) {}

    /** A record of the log, and where it is. */
    private record Command(long offset, long appendedAtMs, LogRecord record) {
        boolean issuesLoneToken() {
            return LoneIssues.factOf(record).isPresent();
        }
    }

    private final LocalPartitions partitions;
    private final MeterRegistry meters;
    private final TaskResumer resumer;
    private final Counter unreadable;
    private List<Resumption.Rewrite> rewrites = List.of();
    private @Nullable Running running;

    LogProcessor(LocalPartitions partitions, TaskResumer resumer, MeterRegistry meters) {
        this.resumer = resumer;
        this.partitions = partitions;
        this.meters = meters;
        this.unreadable = meters.counter("jeton.log.unreadable");
    }

    @Override
    public void init(ProcessorContext<OutputKey, byte[]> context) {
        int number = context.taskId().partition();
        Optional<Resumption> resumption = resumer.resume(number);
        if (resumption.isEmpty()) {
            return;
        }
        rewrites = resumption.get().rewrites();
        Stores<StreamsStore> stores = Stores.NAMES.map(name -> new StreamsStore(context.getStateStore(name)));
        FilteredStore denylist = new FilteredStore(stores.denylist());
        Stores<Store> filtered = new Stores<>(stores.cts(), denylist, stores.allowlist());
        TokenView view = new TokenView(filtered);
        OwnedPartition partition = partitions.take(number, resumption.get().offset(), view);
        if (view.storeFormat() == Format.VERSION) {
            LOG.info(
                    "Partition {} is stored as release one stored it. Once every processor is upgraded, `jeton finish-upgrade` makes new tokens cheaper.",
                    number);
        }
        Ledger ledger = new Ledger(filtered);
        running = new Running(
                context,
                ledger,
                filtered,
                denylist,
                partition,
                new PartitionMeters(meters, partition, stores, ledger),
                new Progress(
                        done -> LOG.info("Partition {} is catching up with its log: {} records so far.", number, done),
                        System::nanoTime),
                context::commit);
    }

    @Override
    public void process(Record<byte[], byte[]> input) {
        Running task = requireNonNull(running);
        if (!rewrites.isEmpty()) {
            // Aborted records are written again here, since Streams would not commit what is written in init.
            rewrite(task);
        }
        List<Command> issues = new ArrayList<>();
        List<LogSlice.Record> slice = LogSlices.recordsIn(input.value());
        if (!task.partition().isServing()) {
            task.backlog().add(slice.size());
        }
        for (LogSlice.Record appended : slice) {
            read(appended, input.timestamp(), task).ifPresent(command -> {
                if (command.issuesLoneToken()) {
                    issues.add(command);
                } else {
                    apply(issues, task);
                    issues.clear();
                    apply(List.of(command), task);
                }
            });
        }
        apply(issues, task);
    }

    private Optional<Command> read(LogSlice.Record appended, long sliceTimeMs, Running task) {
        Optional<LogRecord> parsed = parse(appended.getValue().toByteArray());
        if (parsed.isEmpty()) {
            unreadable.increment();
            LOG.error(
                    "Skipped an unreadable record at offset {} of {}-{}.",
                    appended.getOffset(),
                    Topics.LOG,
                    task.partition().number());
        }
        // For a record without a time, Streams has found one.
        long appendedAtMs = appended.getAppendedAtMs() < 0 ? sliceTimeMs : appended.getAppendedAtMs();
        return parsed.map(record -> new Command(appended.getOffset(), appendedAtMs, record));
    }

    // What several commands write together is stamped with the first one's offset. So whichever of them counts as
    // committed, that write does too.
    private void apply(List<Command> commands, Running task) {
        if (commands.isEmpty()) {
            return;
        }
        Command first = commands.get(0);
        StampingProducer.stampWith(resumer.stamp().at(first.offset()));
        List<Decision> decisions =
                task.ledger().process(commands.stream().map(Command::record).toList(), first.appendedAtMs());
        for (int i = 0; i < commands.size(); i++) {
            publish(commands.get(i), decisions.get(i), task);
        }
    }

    private void publish(Command command, Decision decision, Running task) {
        LogRecord record = command.record();
        StampingProducer.stampWith(resumer.stamp().at(command.offset()));
        for (Event fact : decision.facts()) {
            OutputKey key =
                    new OutputKey(task.partition().number(), fact.getGrant().getId());
            // The record gets the fact's time, unless its gateway's clock was well ahead of the broker's.
            long timestamp = Math.min(fact.getTimeMs(), command.appendedAtMs() + Retention.MARGIN_MS);
            task.context().forward(new Record<>(key, traced(fact, record).toByteArray(), timestamp));
            task.meters().count(fact);
        }
        task.partition().applied(command.offset(), command.appendedAtMs(), record, decision.verdict());
        hastenRevocations(record, decision, task);
        if (record.hasTick()) {
            task.meters().followPeers();
            task.denylist().maintain();
            if (task.ledger().hasSweepBacklog()) {
                task.partition().tickSoon();
            }
        }
    }

    // Added only here, so that the stores never hold it.
    private static Event traced(Event fact, LogRecord cause) {
        return cause.getTraceparent().isEmpty()
                ? fact
                : fact.toBuilder().setTraceparent(cause.getTraceparent()).build();
    }

    /** Sends a denial on to the feed at once, and goes on with its cascade. Its event needs a commit, which is worth having early only for another region. */
    private static void hastenRevocations(LogRecord record, Decision decision, Running task) {
        boolean decidedHere = decision.facts().stream().anyMatch(LogProcessor::isRevocation);
        if (decidedHere || isRevocation(record.getMirrored())) {
            StampingProducer.flushSoon();
            if (task.ledger().hasSweepBacklog()) {
                task.partition().tickSoon();
            }
        }
        if (decidedHere && !new TokenView(task.stores()).peers().isEmpty()) {
            EarlyCommits.ofThisThread().want(task.commit());
        }
    }

    private static boolean isRevocation(Event fact) {
        return fact.hasTokenRevoked() || fact.hasGrantRevoked() || fact.hasCutOff();
    }

    private void rewrite(Running task) {
        int number = task.partition().number();
        for (Resumption.Rewrite rewrite : rewrites) {
            ConsumerRecord<byte[], byte[]> lost = rewrite.record();
            StampingProducer.stampWith(resumer.stamp().at(rewrite.source()));
            if (lost.topic().equals(Topics.EVENTS)) {
                task.context()
                        .forward(new Record<>(
                                new OutputKey(number, ByteString.copyFrom(lost.key())),
                                lost.value(),
                                lost.timestamp()));
                continue;
            }
            Store store = task.stores().all().get(TopicSpec.CHANGELOGS.all().indexOf(lost.topic()));
            if (lost.value() == null) {
                store.delete(lost.key());
            } else {
                store.put(lost.key(), lost.value());
            }
        }
        LOG.warn(
                "Wrote {} records of partition {} again, which Kafka had aborted after their commit.",
                rewrites.size(),
                number);
        rewrites = List.of();
    }

    /** Empty for a record that is unreadable or malformed. */
    private static Optional<LogRecord> parse(byte[] value) {
        try {
            return Optional.of(Format.parse(LogRecord.parser(), value)).filter(WellFormed::check);
        } catch (InvalidProtocolBufferException e) {
            return Optional.empty();
        }
    }

    /** Streams calls this before it closes the stores, which is what keeps queries off a closed RocksDB. */
    @Override
    public void close() {
        if (running != null) {
            EarlyCommits.ofThisThread().forget(running.commit());
            partitions.release(running.partition());
            running.meters().close();
            running = null;
        }
    }
}

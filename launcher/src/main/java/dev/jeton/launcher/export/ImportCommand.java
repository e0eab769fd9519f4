package dev.jeton.launcher.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.keys.KeyTransfer;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.gateway.log.Commands;
import dev.jeton.launcher.host.Problem;
import dev.jeton.launcher.host.RegionNames;
import dev.jeton.launcher.host.TopicOptions;
import dev.jeton.launcher.operator.Region;
import dev.jeton.launcher.operator.RegionOptions;
import dev.jeton.processor.RegionNode;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.state.store.Portable;
import dev.jeton.state.store.Retention;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton import}. Entries are merged through the log, so an import can be repeated, and undoes no revocation. */
@Command(name = "import", description = "Merge an export into a region, which it creates if need be.")
public final class ImportCommand implements Runnable {
    private static final int BATCH = 2_000;

    /** After this, a region may have forgotten the revocation of a token that the export has alive. */
    private static final long STALE_MS = Retention.HORIZON_MS - Retention.REVIEW_MS;

    @Mixin
    private RegionOptions region = new RegionOptions();

    @Option(names = "--file", required = true, paramLabel = "FILE")
    private Path file = Path.of("");

    @Option(names = "--region", paramLabel = "NAME", description = "A new region's name. Default: the exported one's.")
    private @Nullable String name;

    @Mixin
    private TopicOptions topics = new TopicOptions();

    private final List<CompletableFuture<Void>> underWay = new ArrayList<>();
    private boolean inDenials = true;
    private long count;

    @Override
    public void run() {
        Optional.ofNullable(name).ifPresent(RegionNames::check);
        topics.check();
        MasterKey master = region.masterKey();
        try {
            ExportFile export = ExportFile.open(file, master);
            region.withNewOrExisting(reached -> importInto(reached, export, master));
        } catch (IOException e) {
            throw Problem.with("read", file, e);
        }
    }

    private void importInto(Region reached, ExportFile export, MasterKey master) {
        Optional<String> existing =
                reached.kafka().hasRegion() ? Optional.of(reached.keys().region()) : Optional.empty();
        if (existing.isPresent() && export.header().getTimeMs() < System.currentTimeMillis() - STALE_MS) {
            throw new Problem(file + " is more than " + MILLISECONDS.toDays(STALE_MS)
                    + " days old, and could revive revoked tokens here; import it into an empty Kafka.");
        }
        String into = Optional.ofNullable(name)
                .or(() -> existing)
                .orElse(export.header().getRegion());
        RegionNode node =
                reached.node(into, topics.partitionsOfNewRegion(region.isEmbedded()), topics.replicationFactor());
        if (topics.partitions().filter(wanted -> wanted != node.partitions()).isPresent()) {
            throw new Problem("This region has " + node.partitions()
                    + " partitions already; import into an empty Kafka to change that.");
        }
        new KeyTransfer(master, export.header().getKeysList()).unpack(node.keysTopic(), into, node.partitions());
        Commands commands = new Commands(into);
        TokenService log = node.tokenService();
        try {
            export.forEach(entry -> append(entry, commands, log));
        } catch (IOException e) {
            throw Problem.with("read", file, e);
        }
        flush();
        System.out.println("Imported " + count + " entries into the region " + into
                + ". Its processors apply them before they are ready.");
    }

    private void append(Entry entry, Commands commands, TokenService log) {
        if (underWay.size() >= BATCH || (inDenials && !entry.getValue().hasDenial())) {
            flush();
            inDenials = entry.getValue().hasDenial();
        }
        LogRecord record =
                commands.start(System.currentTimeMillis()).setRestore(entry).build();
        Portable.routeOf(entry)
                .map(Stream::of)
                .orElseGet(() -> IntStream.range(0, log.partitions()).mapToObj(Route::toPartition))
                .forEach(route -> underWay.add(log.append(route, record, Region.deadline())));
        count++;
    }

    private void flush() {
        try {
            underWay.forEach(CompletableFuture::join);
            underWay.clear();
        } catch (CompletionException e) {
            throw new Problem(
                    "The import is incomplete, since "
                            + UnavailableException.unwrap(e).getMessage() + "; run it again.",
                    e);
        }
    }
}

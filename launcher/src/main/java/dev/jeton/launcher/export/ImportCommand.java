package dev.jeton.launcher.export;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.jeton.gateway.config.RegionNames;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.KeyTransfer;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.launcher.host.TopicOptions;
import dev.jeton.launcher.operator.Region;
import dev.jeton.launcher.operator.RegionOptions;
import dev.jeton.launcher.region.Membership;
import dev.jeton.processor.RegionNode;
import dev.jeton.state.store.Retention;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton import}. Entries are merged through the log, so an import can be repeated, and undoes no revocation. */
@Command(name = "import", description = "Merge an export into a region, which it creates if need be.")
public final class ImportCommand implements Runnable {

    @Mixin
    private RegionOptions region = new RegionOptions();

    @Option(names = "--file", required = true, paramLabel = "FILE")
    private Path file = Path.of("");

    @Option(names = "--region", paramLabel = "NAME", description = "A new region's name. Default: the exported one's.")
    private @Nullable String name;

    @Mixin
    private TopicOptions topics = new TopicOptions();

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
        if (existing.isPresent()
                && export.header().getTimeMs() < System.currentTimeMillis() - Retention.STALE_COPY_MS) {
            throw new Problem(file + " is more than " + MILLISECONDS.toDays(Retention.STALE_COPY_MS)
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
        KeyTransfer transfer = new KeyTransfer(master, export.header().getKeysList());
        KeyRing keys = transfer.open(node.keysTopic(), into, node.partitions(), Membership.founding(node, true));
        Membership.checkAndRecordTopics(node, keys);
        if (keys.topics().getEventsComplete()) {
            keys.put(keys.topics().toBuilder().setEventsComplete(false).build());
        }
        transfer.unpack(keys);
        long count = new Importer(into, node.tokenService()).merge(export);
        int clients = Importer.mergeClients(export, Region.clientsOf(node));
        System.out.println("Imported " + count + " entries" + ExportFile.andClients(clients) + " into the region "
                + into + ". Its processors apply them before they are ready.");
    }
}

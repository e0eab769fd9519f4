package dev.jeton.launcher.export;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.KeyTransfer;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.launcher.operator.RegionOptions;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.ExportHeader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton export}. */
@Command(name = "export", description = "Write a region's keys, clients, live tokens and revocations to a file.")
public final class ExportCommand implements Runnable {
    @Mixin
    private RegionOptions region = new RegionOptions();

    @Option(names = "--file", required = true, paramLabel = "FILE")
    private Path file = Path.of("");

    @Override
    public void run() {
        if (Files.exists(file)) {
            throw new Problem(file + " exists already; choose another name.");
        }
        region.with(reached -> {
            KeyRing keys = reached.keys();
            long nowMs = System.currentTimeMillis();
            ClientRegistry registry = reached.clients();
            List<ClientRecord> clients = registry.records().toList();
            ExportHeader header = ExportHeader.newBuilder()
                    .setVersion(clients.isEmpty() ? Format.VERSION : ExportFile.VERSION_WITH_CLIENTS)
                    .addAllClients(clients)
                    .setMasterKeyId(reached.master().id())
                    .setRegion(keys.region())
                    .setTimeMs(nowMs)
                    .addAllKeys(KeyTransfer.pack(keys, reached.master()))
                    .build();
            try {
                long count = ExportFile.write(file, reached.master(), header, new Scanner(reached.tokens(keys)));
                System.out.println("Exported " + count + " entries" + ExportFile.andClients(registry.size())
                        + " of the region " + keys.region() + " to " + file + ". Only this master key opens it.");
            } catch (IOException e) {
                throw Problem.with("write", file, e);
            }
        });
    }
}

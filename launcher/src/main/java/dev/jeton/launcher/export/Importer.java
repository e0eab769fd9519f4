package dev.jeton.launcher.export;

import com.google.protobuf.CodedOutputStream;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.realm.Principal;
import dev.jeton.gateway.realm.registry.ClientRegistry;
import dev.jeton.gateway.realm.registry.RecordCopier;
import dev.jeton.gateway.token.log.Commands;
import dev.jeton.launcher.operator.Region;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.processor.kafka.Progress;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.query.UnavailableException;
import dev.jeton.state.store.EntryTransfer;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Merges an export's entries into a region, through its log. */
final class Importer {
    private static final int BATCH = 2_000;

    private final Commands commands;
    private final TokenService log;
    private final List<CompletableFuture<Void>> underWay = new ArrayList<>();
    private boolean inDenials = true;
    private long count;
    private long bytesRead;

    Importer(String region, TokenService log) {
        this.commands = new Commands(region);
        this.log = log;
    }

    /** Returns how many entries it has written, all durably. */
    long merge(ExportFile export) {
        List<Entry> last = new ArrayList<>();
        try {
            long size = Files.size(export.file()) - export.header().getSerializedSize();
            Progress progress = new Progress(
                    done -> System.err.println(
                            "Importing: " + done + " entries so far, " + 100 * bytesRead / size + "% of the file."),
                    System::nanoTime);
            export.forEach(entry -> {
                bytesRead += CodedOutputStream.computeMessageSizeNoTag(entry);
                progress.add(1);
                // A partition believes no copied token that expires before this, so the export's own go first.
                if (entry.getValue().hasForgottenUntilMs()) {
                    last.add(entry);
                } else {
                    append(entry.toBuilder()
                            .setAsOfMs(export.header().getTimeMs())
                            .build());
                }
            });
        } catch (IOException e) {
            throw Problem.with("read", export.file(), e);
        }
        flush();
        merge(last);
        return count;
    }

    /** Returns how many clients the export has, apart from the deleted ones. */
    static int mergeClients(ExportFile export, ClientRegistry registry) {
        List<ClientRecord> records = export.header().getClientsList();
        new RecordCopier(registry).copy(records);
        Map<Principal, Boolean> deleted = new HashMap<>();
        records.forEach(record -> deleted.merge(
                Principal.client(record.getRealm(), record.getClientId()), record.getDeleted(), Boolean::logicalOr));
        return Collections.frequency(deleted.values(), false);
    }

    void merge(List<Entry> entries) {
        entries.forEach(this::append);
        flush();
    }

    private void append(Entry entry) {
        if (underWay.size() >= BATCH || (inDenials && !entry.getValue().hasDenial())) {
            flush();
            inDenials = entry.getValue().hasDenial();
        }
        LogRecord record =
                commands.start(SteadyClock.SYSTEM.millis()).setRestore(entry).build();
        EntryTransfer.routeOf(entry)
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

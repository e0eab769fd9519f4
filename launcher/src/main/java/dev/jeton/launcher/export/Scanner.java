package dev.jeton.launcher.export;

import dev.jeton.launcher.operator.Region;
import dev.jeton.processor.kafka.Progress;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Scan;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.store.Stores;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;

/**
 * Every partition's entries, a page at a time, from the processors that are serving them. Denials come first, so that
 * no part of an import, however early it stops, holds a token without its revocation.
 */
final class Scanner implements Iterator<Entry> {
    /** Few enough for one frame, even where each holds a large upstream profile. */
    private static final int PAGE = 200;

    private record Place(int partition, Scan scan) {}

    private final TokenService service;
    private final Deque<Place> ahead = new ArrayDeque<>();
    private final Progress progress =
            new Progress(done -> System.err.println("Exporting: " + done + " entries so far."), System::nanoTime);
    private Iterator<Entry> page = Collections.emptyIterator();

    Scanner(TokenService service) {
        this.service = service;
        for (String store : List.of(Stores.NAMES.denylist(), Stores.NAMES.cts(), Stores.NAMES.allowlist())) {
            IntStream.range(0, service.partitions())
                    .forEach(partition -> ahead.add(new Place(
                            partition, Scan.newBuilder().setStore(store).build())));
        }
    }

    @Override
    public boolean hasNext() {
        while (!page.hasNext() && !ahead.isEmpty()) {
            Place place = ahead.remove();
            Report report = service.survey(
                            place.partition(),
                            Survey.newBuilder()
                                    .setLimit(PAGE)
                                    .setScan(place.scan())
                                    .build(),
                            Region.deadline())
                    .join();
            if (!report.getNext().isEmpty()) {
                ahead.addFirst(new Place(
                        place.partition(),
                        place.scan().toBuilder().setFrom(report.getNext()).build()));
            }
            page = report.getEntriesList().iterator();
            progress.add(report.getEntriesCount());
        }
        return page.hasNext();
    }

    @Override
    public Entry next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return page.next();
    }
}

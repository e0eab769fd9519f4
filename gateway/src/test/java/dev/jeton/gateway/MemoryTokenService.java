package dev.jeton.gateway;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.internal.Finding;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Lookup;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.id.Route;
import dev.jeton.state.ledger.Ledger;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.rules.Lookups;
import dev.jeton.state.rules.Surveys;
import dev.jeton.state.rules.WellFormed;
import dev.jeton.state.store.MemoryStore;
import dev.jeton.state.store.Stores;
import dev.jeton.state.store.TokenView;
import java.util.concurrent.CompletableFuture;

/** One partition with the real rules and no Kafka. */
final class MemoryTokenService implements TokenService {
    private Stores<MemoryStore> stores = Stores.NAMES.map(name -> new MemoryStore());
    private Stores<MemoryStore> saved;
    private Ledger ledger = new Ledger(stores);

    synchronized void save() {
        saved = stores.map(MemoryStore::copy);
    }

    /** Undoes every write since {@link #save}. */
    synchronized void restore() {
        stores = saved.map(MemoryStore::copy);
        ledger = new Ledger(stores);
    }

    @Override
    public CompletableFuture<Void> append(Route route, LogRecord record, Deadline deadline) {
        return submit(route, record, deadline).thenAccept(verdict -> {});
    }

    @Override
    public synchronized CompletableFuture<Verdict> submit(Route route, LogRecord command, Deadline deadline) {
        assertThat(WellFormed.check(command))
                .as("a processor would take the record")
                .isTrue();
        return completedFuture(ledger.process(command, command.getTimeMs()).verdict());
    }

    @Override
    public synchronized CompletableFuture<Finding> lookUp(Route route, Lookup lookup, Deadline deadline) {
        return completedFuture(Lookups.find(lookup, new TokenView(stores)));
    }

    @Override
    public synchronized CompletableFuture<Report> survey(int partition, Survey survey, Deadline deadline) {
        return completedFuture(Surveys.answer(survey, new TokenView(stores)));
    }

    @Override
    public int partitions() {
        return 1;
    }

    @Override
    public CompletableFuture<Boolean> isReady(Deadline deadline) {
        return completedFuture(true);
    }
}

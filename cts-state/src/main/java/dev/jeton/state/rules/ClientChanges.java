package dev.jeton.state.rules;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Mark;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.TokenView;
import java.time.Duration;
import java.util.List;

/**
 * Publishes a change that the registry of clients has made. A gateway that finishes another's change repeats the command,
 * so a mark keeps the fact from being published twice.
 */
public final class ClientChanges {
    private static final long REMEMBERED_MS = Duration.ofHours(1).toMillis();

    private ClientChanges() {}

    public static Decision decide(LogRecord command, TokenView view) {
        Mark mark = Mark.newBuilder()
                .setId(command.getRequestId())
                .setKeepUntilMs(view.sweepTime().getCurrentMs() + REMEMBERED_MS)
                .build();
        List<Change> marking = Marks.decide(mark, view).changes();
        Event fact = Decision.factOf(command)
                .setClientChanged(command.getClientChanged())
                .build();
        return Decision.accept(marking.isEmpty() ? List.of() : List.of(fact), marking);
    }
}

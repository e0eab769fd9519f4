package dev.jeton.state.rules;

import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Verdict;
import dev.jeton.state.store.Change;
import java.util.List;

/**
 * What a rule has decided about a command. A refusal can have facts too, as when reuse revokes a grant.
 *
 * @param verdict the answer to the caller
 * @param facts events to merge into the stores, and to publish
 * @param changes writes that no fact stands for, such as a mark. They are not published
 */
public record Decision(Verdict verdict, List<Event> facts, List<Change> changes) {
    public static Decision accept(Event... facts) {
        return accept(List.of(facts), List.of());
    }

    static Decision accept(List<Event> facts, List<Change> changes) {
        return new Decision(Verdict.newBuilder().setStatus(Status.OK).build(), facts, changes);
    }

    static Decision refuse(Status status, Event... facts) {
        return new Decision(Verdict.newBuilder().setStatus(status).build(), List.of(facts), List.of());
    }

    /** Starts building the fact that a command yields. It takes the command's id, so a replay yields the same fact. */
    public static Event.Builder factOf(LogRecord command) {
        Event.Builder fact = Event.newBuilder()
                .setVersion(Format.VERSION)
                .setId(command.getRequestId())
                .setTimeMs(command.getTimeMs())
                .setRegion(command.getRegion())
                .setCause(command.getCause())
                .setActor(command.getActor());
        return command.hasGrant() ? fact.setGrant(command.getGrant()) : fact;
    }
}

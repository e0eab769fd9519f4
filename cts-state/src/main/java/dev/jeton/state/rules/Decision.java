package dev.jeton.state.rules;

import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Verdict;
import java.util.List;

/** The answer to a command, and the facts to apply and publish. A refusal can have facts too. */
public record Decision(Verdict verdict, List<Event> facts) {
    static Decision accept(Event... facts) {
        return new Decision(Verdict.newBuilder().setStatus(Status.OK).build(), List.of(facts));
    }

    static Decision refuse(Status status, Event... facts) {
        return new Decision(Verdict.newBuilder().setStatus(status).build(), List.of(facts));
    }

    /** Starts the one fact that a command yields. A replay gives it the same id. */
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

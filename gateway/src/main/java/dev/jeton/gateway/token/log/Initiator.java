package dev.jeton.gateway.token.log;

import dev.jeton.gateway.http.Request;
import dev.jeton.http.Traceparent;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.internal.LogRecord;
import java.util.Optional;

/** Why a revocation is made, who has asked for it, and in which trace. All appear in its event. */
public record Initiator(Cause cause, Optional<String> actor, Optional<Traceparent> trace) {
    public static final Initiator LOGOUT = new Initiator(Cause.LOGOUT, Optional.empty());
    public static final Initiator CONFIGURATION = new Initiator(Cause.CONFIGURATION, Optional.empty());

    /** A login that gives way to a new one of the same user, which carries its apps on. */
    public static final Initiator NEW_LOGIN = new Initiator(Cause.LOGOUT, Optional.of("new-login"));

    /** The user, on the page of their apps. */
    public static final Initiator ACCOUNT = new Initiator(Cause.LOGOUT, Optional.of("account"));

    public Initiator(Cause cause, Optional<String> actor) {
        this(cause, actor, Optional.empty());
    }

    /** The same, in the trace of this request. */
    public Initiator in(Request request) {
        return new Initiator(cause, actor, Traceparent.of(request.http()));
    }

    /** Whether a fact has this cause and actor. */
    public boolean isBehind(Event fact) {
        return fact.getCause() == cause && fact.getActor().equals(actor.orElse(""));
    }

    public static Initiator administrator(String name) {
        return new Initiator(Cause.ADMINISTRATOR, Optional.of(name));
    }

    LogRecord.Builder stamp(LogRecord.Builder command) {
        actor.ifPresent(command::setActor);
        trace.map(Traceparent::value).ifPresent(command::setTraceparent);
        return command.setCause(cause);
    }
}

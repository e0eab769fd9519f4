package dev.jeton.gateway.token.log;

import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.internal.LogRecord;
import java.util.Optional;

/** Why a revocation is made, and by which administrator if by any. Both appear in its event. */
public record Initiator(Cause cause, Optional<String> actor) {
    public static final Initiator LOGOUT = new Initiator(Cause.LOGOUT, Optional.empty());
    public static final Initiator CONFIGURATION = new Initiator(Cause.CONFIGURATION, Optional.empty());

    public static Initiator administrator(String name) {
        return new Initiator(Cause.ADMINISTRATOR, Optional.of(name));
    }

    LogRecord.Builder stamp(LogRecord.Builder command) {
        actor.ifPresent(command::setActor);
        return command.setCause(cause);
    }
}

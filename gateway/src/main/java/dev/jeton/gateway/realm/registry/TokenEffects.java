package dev.jeton.gateway.realm.registry;

import dev.jeton.gateway.realm.Principal;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.state.query.Deadline;
import java.util.concurrent.CompletableFuture;

/** What a change to a client does outside the registry. Each step may be repeated. */
public interface TokenEffects {
    /** Completes once the event of the record's change is durable. */
    CompletableFuture<?> publishEvent(ClientRecord record, Deadline deadline);

    /** Completes once the client's tokens are dead, in the name of whoever made the record's change. */
    CompletableFuture<?> revokeTokens(ClientRecord record, Deadline deadline);

    CompletableFuture<Boolean> hasLiveTokens(Principal client, Deadline deadline);
}

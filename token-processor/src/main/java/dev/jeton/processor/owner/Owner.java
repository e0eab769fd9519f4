package dev.jeton.processor.owner;

import dev.jeton.schemas.internal.Call;
import dev.jeton.schemas.internal.Reply;
import dev.jeton.state.query.Deadline;
import java.util.concurrent.CompletableFuture;

/** A process that may own partitions: this one, or another over the network. */
public interface Owner {
    Reply NOT_SERVED = Reply.getDefaultInstance();

    /** Replies {@link #NOT_SERVED} if the partition is not served there now. */
    CompletableFuture<Reply> ask(Call call, Deadline deadline);
}

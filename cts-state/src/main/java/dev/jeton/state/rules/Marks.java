package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.CTS;

import dev.jeton.schemas.internal.Mark;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.TokenView;
import java.util.List;

/**
 * Decides the use of a single-use value that Jeton does not store, such as a client assertion or a DPoP proof. The first
 * use leaves a mark in the CTS. It yields no fact, since that would double the events and say nothing about a token.
 */
public final class Marks {
    private Marks() {}

    public static Decision decide(Mark mark, TokenView view) {
        byte[] key = Keys.mark(new TokenId(mark.getId()));
        Stored before = view.entry(CTS, key);
        if (before.hasMarkHolder()) {
            return before.getMarkHolder().equals(mark.getHolder()) ? Decision.accept() : Decision.refuse(Status.SPENT);
        }
        // The gateway's clock took it for valid, but the mark of an earlier use would have been swept by now.
        if (mark.getKeepUntilMs() < view.sweepTime().getCurrentMs()) {
            return Decision.refuse(Status.EXPIRED);
        }
        Stored.Builder made =
                Stored.newBuilder().setMarkHolder(mark.getHolder()).setKeepUntilMs(mark.getKeepUntilMs());
        return Decision.accept(
                List.of(), new Changes(view).put(CTS, key, before, made).toList());
    }
}

package dev.jeton.state.rules;

import static dev.jeton.state.store.StoreName.CTS;

import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.state.store.Change;
import dev.jeton.state.store.TokenView;
import java.util.List;

/** Works out how an entry from another store is merged into this one. {@link Admission} handles tokens and grants. */
public final class Restoration {
    private Restoration() {}

    /** For a denial, the forgotten-until time, a mark or a fact of a history. The last two are only added if absent. */
    public static List<Change> ofPlainEntry(LogRecord record, TokenView view) {
        byte[] key = record.getRestore().getKey().toByteArray();
        Stored value = record.getRestore().getValue();
        Changes changes = new Changes(view);
        if (value.hasDenial()) {
            DenialMerge.restore(key, value, record.getTimeMs(), view, changes);
        } else if (value.hasForgottenUntilMs()) {
            DenialMerge.forgetUntil(value.getForgottenUntilMs(), view, changes);
        } else if (!view.contains(CTS, key)) {
            changes.put(CTS, key, Stored.getDefaultInstance(), value.toBuilder());
        }
        return changes.toList();
    }
}

package dev.jeton.gateway.realm.registry;

import dev.jeton.schemas.internal.ChangeStamp;
import dev.jeton.schemas.internal.ClientRecord;
import dev.jeton.schemas.internal.ClientSecrets;
import java.util.Comparator;

/**
 * Merges the records of one client. The result is the same in any order and any number of times, which is why regions
 * converge. The settings, the secrets and the status each go by their own latest change, so that an edit in one region
 * cannot undo a new secret or a disabling in another. A deletion wins over every edit.
 */
final class ClientMerge {
    private static final Comparator<ChangeStamp> OLDEST_FIRST = Comparator.comparingInt(ChangeStamp::getCounter)
            .thenComparingLong(ChangeStamp::getTimeMs)
            .thenComparingLong(ChangeStamp::getNonce);
    private static final Comparator<ClientRecord> BY_LIFE =
            Comparator.comparing(ClientRecord::getCreated, OLDEST_FIRST).thenComparing(ClientRecord::getDeleted);
    private static final Comparator<ClientSecrets> BY_SECRETS = Comparator.comparing(
                    ClientSecrets::getStamp, OLDEST_FIRST)
            .thenComparingLong(ClientSecrets::getPreviousUsedAtMs);

    private ClientMerge() {}

    /** The result has no id, since it is not a record of the topic. */
    static ClientRecord merge(ClientRecord one, ClientRecord other) {
        int life = BY_LIFE.compare(one, other);
        if (life != 0) {
            return withoutId(life > 0 ? one : other);
        }
        ClientRecord.Builder merged =
                one.toBuilder().clearId().setUsedAtMs(Math.max(one.getUsedAtMs(), other.getUsedAtMs()));
        if (isLater(other.getLastChange().getStamp(), one.getLastChange().getStamp())) {
            merged.setLastChange(other.getLastChange());
        }
        if (isLater(other.getSettings().getStamp(), one.getSettings().getStamp())) {
            merged.setSettings(other.getSettings());
        }
        if (isLater(other.getStatus().getStamp(), one.getStatus().getStamp())) {
            merged.setStatus(other.getStatus());
        }
        if (BY_SECRETS.compare(other.getSecrets(), one.getSecrets()) > 0) {
            merged.setSecrets(other.getSecrets());
        }
        return merged.build();
    }

    /** Whether {@code other} adds nothing to {@code one}. */
    static boolean covers(ClientRecord one, ClientRecord other) {
        return merge(one, other).equals(withoutId(one));
    }

    /** Whether {@code one} can stand in for {@code other} in the topic. Of two that say the same, only one can. */
    static boolean supersedes(ClientRecord one, ClientRecord other) {
        return covers(one, other) && (one.getId() > other.getId() || !covers(other, one));
    }

    /** Whether {@code news} says that the client which {@code known} describes has been deleted, and perhaps made anew. */
    static boolean ends(ClientRecord news, ClientRecord known) {
        return !known.getDeleted()
                && BY_LIFE.compare(news, known) > 0
                && (news.getDeleted()
                        || news.getCreated().getCounter() > known.getCreated().getCounter());
    }

    private static boolean isLater(ChangeStamp one, ChangeStamp other) {
        return OLDEST_FIRST.compare(one, other) > 0;
    }

    private static ClientRecord withoutId(ClientRecord record) {
        return record.toBuilder().clearId().build();
    }
}

package dev.jeton.gateway.realm.registry;

import dev.jeton.gateway.crypto.Randomness;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.events.ClientChanged.Kind;
import dev.jeton.schemas.internal.ChangeStamp;
import dev.jeton.schemas.internal.ClientChange;
import dev.jeton.schemas.internal.ClientRecord;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Turns what a writer wants a client to be into the record that says so, by stamping the parts that differ. */
final class Stamps {
    private Stamps() {}

    /**
     * Empty if nothing differs.
     *
     * @param before the client as it is, which may be a deleted one, or the default instance
     * @param change who makes the change, with its stamp's time and nonce
     */
    static Optional<ClientRecord> recordOf(ClientRecord wanted, ClientRecord before, ClientChange change) {
        ChangeStamp stamp = change.getStamp().toBuilder()
                .setCounter(before.getLastChange().getStamp().getCounter() + 1)
                .build();
        ClientRecord.Builder after =
                wanted.toBuilder().setVersion(Format.VERSION).setId(stamp.getNonce());
        ClientChange.Builder made = change.toBuilder().setStamp(stamp);
        if (!before.hasCreated() || before.getDeleted()) {
            after.setCreated(stamp);
            made.addKinds(Kind.CREATED);
        } else if (wanted.getDeleted()) {
            after.clearSettings().clearSecrets().clearStatus().clearUsedAtMs();
            made.addKinds(Kind.DELETED);
        } else {
            stampParts(after, before, made);
        }
        return made.getKindsCount() == 0
                ? Optional.empty()
                : Optional.of(after.setLastChange(made).build());
    }

    private static void stampParts(ClientRecord.Builder after, ClientRecord before, ClientChange.Builder made) {
        if (!after.getSettings().equals(before.getSettings())) {
            after.getSettingsBuilder().setStamp(made.getStamp());
            made.addKinds(Kind.UPDATED);
        }
        if (!after.getSecrets().equals(before.getSecrets())) {
            after.getSecretsBuilder().setStamp(made.getStamp());
            made.addKinds(Kind.SECRET_CHANGED);
        }
        if (after.getStatus().getDisabled() != before.getStatus().getDisabled()) {
            after.getStatusBuilder().setStamp(made.getStamp());
            made.addKinds(after.getStatus().getDisabled() ? Kind.DISABLED : Kind.ENABLED);
        }
    }

    static long newId() {
        return ByteBuffer.wrap(Randomness.bytes(Long.BYTES)).getLong();
    }
}

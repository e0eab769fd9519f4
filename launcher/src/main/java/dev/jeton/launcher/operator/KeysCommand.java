package dev.jeton.launcher.operator;

import com.nimbusds.jose.jwk.JWK;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyAdmin;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.MasterKey;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.launcher.host.SecretVariable;
import dev.jeton.launcher.region.MasterKeys;
import dev.jeton.schemas.internal.KeyPurpose;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton keys}. */
@Command(name = "keys", description = "List, rotate, withdraw, import and export keys, or change the master key.")
public final class KeysCommand implements Runnable {
    private static final String NEW_KEY_FILE = DataFolder.MASTER_KEY + ".new";

    /** The purposes, as the command line has them. */
    enum Purpose {
        ACCESS(KeyPurpose.ACCESS_SIGNING),
        ID(KeyPurpose.ID_SIGNING),
        REFRESH(KeyPurpose.REFRESH_SIGNING),
        ENCRYPTION(KeyPurpose.ENCRYPTION);

        private final KeyPurpose stored;

        Purpose(KeyPurpose stored) {
            this.stored = stored;
        }
    }

    /** Names one of a realm's keys by what it is for. */
    static final class Place {
        @Option(names = "--realm", required = true, paramLabel = "NAME")
        private String realm = "";

        @Option(
                names = "--purpose",
                paramLabel = "PURPOSE",
                description = "access (the default), id, refresh or encryption.")
        private Purpose purpose = Purpose.ACCESS;
    }

    @Mixin
    private RegionOptions region = new RegionOptions();

    @Option(
            names = "--json",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Print a line of JSON for each key instead of a table.")
    private boolean json;

    @Override
    @Command(name = "list", description = "List the keys. This is the default.")
    public void run() {
        withKeys(keys -> print(keys.list()));
    }

    @Command(description = "Publish a new key, which takes over once verifiers' caches have expired.")
    void rotate(@Mixin Place place) {
        withKeys(keys -> print(List.of(keys.rotate(place.realm, place.purpose.stored))));
    }

    @Command(description = "End a leaked key, and every token under it, at once.")
    void withdraw(@Option(names = "--kid", required = true, paramLabel = "KID") String kid) {
        withKeys(keys -> keys.withdraw(kid));
        System.out.println("The key " + kid + " is withdrawn.");
    }

    @Command(name = "import", description = "Take an existing private key as the realm's next one.")
    void importKey(
            @Mixin Place place,
            @Option(names = "--file", required = true, paramLabel = "FILE", description = "A JWK, or PEM.") Path file,
            @Option(names = "--kid", paramLabel = "KID", description = "Default: the JWK's own.") @Nullable String kid,
            @Option(names = "--alg", paramLabel = "ALG", description = "Default: the JWK's own, or else the realm's.")
                    @Nullable
                    String algorithm,
            @Option(names = "--now", description = "Use it at once, since verifiers have it already.") boolean now) {
        JWK key = KeyFile.read(file, kid, algorithm);
        withKeys(keys -> print(List.of(keys.importKey(place.realm, place.purpose.stored, key, now))));
    }

    @Command(description = "Print an encryption or HMAC key as a JWK, for an API that needs it.")
    void export(@Option(names = "--kid", required = true, paramLabel = "KID") String kid) {
        withKeys(keys -> System.out.println(keys.export(kid)));
    }

    @Command(
            description = "Wrap all keys under JETON_NEW_MASTER_KEY, or under a new master.key. Stop every node first.")
    void rewrap() {
        region.with(reached -> {
            if (!reached.isStopped(region.isEmbedded())) {
                throw new Problem("Jeton is running; stop every node before changing the master key.");
            }
            Optional<DataFolder> keptIn = reached.stoppedFolder()
                    .filter(folder -> MasterKeys.fromEnvironment().isEmpty());
            MasterKey next = nextMasterKey(keptIn);
            if (next.id().equals(reached.master().id())) {
                throw new Problem("The new master key is the same as the current one.");
            }
            reached.keys().copyTo(next);
            KeyRing copy = KeyRing.openExisting(reached.kafka().keysTopic(), next);
            // Both keys open the topic at this point, so a crash on either side of this line loses nothing.
            keptIn.ifPresent(folder -> folder.replace(DataFolder.MASTER_KEY, NEW_KEY_FILE));
            copy.dropOtherMasterKeys();
            System.out.println("The keys are now under the master key with fingerprint " + next.id() + "."
                    + (keptIn.isPresent()
                            ? " It is in master.key."
                            : " Start every node with it as JETON_MASTER_KEY."));
        });
    }

    private static MasterKey nextMasterKey(Optional<DataFolder> keptIn) {
        String variable = "JETON_NEW_MASTER_KEY";
        Optional<MasterKey> given = MasterKeys.fromEnvironment(variable);
        if (keptIn.isEmpty()) {
            return given.orElseThrow(() -> new Problem("Set " + variable + " to 32 random bytes in base64."));
        }
        keptIn.get()
                .write(
                        NEW_KEY_FILE,
                        SecretVariable.read(variable).map(SecretVariable::text).orElseGet(MasterKey::generateBase64)
                                + "\n");
        return MasterKeys.read(keptIn.get().path(NEW_KEY_FILE));
    }

    private void withKeys(Consumer<KeyAdmin> action) {
        region.with(reached -> action.accept(new KeyAdmin(reached.keys(), System::currentTimeMillis)));
    }

    private void print(List<KeyAdmin.Listing> keys) {
        Table.print(
                List.of("realm", "purpose", "algorithm", "kid", "state", "activeFrom", "region"),
                keys.stream().map(KeyAdmin.Listing::toJson).toList(),
                json);
    }
}

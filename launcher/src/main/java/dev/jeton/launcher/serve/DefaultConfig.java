package dev.jeton.launcher.serve;

import dev.jeton.gateway.admin.roster.Removal;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.launcher.config.ConfigOptions;
import dev.jeton.launcher.config.StarterConfig;
import dev.jeton.launcher.host.DataFolder;
import java.nio.file.Path;
import java.util.Optional;

/** Guards a start without {@code --config}, which must never end anyone's tokens because the flag was forgotten. */
record DefaultConfig(ConfigOptions files, DataFolder folder) {
    /** Writes the first run's file, unless there are realms that it would replace. */
    void writeStarter(KeyRing keys) {
        if (!keys.rosters().isEmpty()) {
            throw new Problem("This region has realms already, but there is no " + files.file()
                    + "; restore that file, or name the configuration with --config"
                    + folder.lastConfig()
                            .map(named -> " (the last start had " + named + ")")
                            .orElse("") + ".");
        }
        StarterConfig.writeTo(folder);
    }

    /** Refuses the data folder's own file where the last start had another, and this one lacks some of its names. */
    void check(Settings settings, KeyRing keys, long nowMs) {
        if (!files.isDefault() || folder.read(DataFolder.LAST_CONFIG).equals(Optional.of(DataFolder.OWN_CONFIG))) {
            return;
        }
        int removed = Removal.by(settings, keys, nowMs).size();
        Optional<String> named = folder.lastConfig();
        // Release one noted no file, and an edit of its own must still be taken. Most names gone is no edit.
        if (named.isEmpty()
                && 2 * removed
                        > keys.rosters().stream()
                                .mapToInt(roster -> roster.getClientsCount() + roster.getUsersCount())
                                .sum()) {
            throw new Problem(files.file()
                    + " would end the tokens of most clients and users; give --config with the file that you mean.");
        }
        if (named.isPresent() && removed > 0) {
            throw new Problem("The last start had --config " + named.get() + ", and " + files.file()
                    + " would end the tokens of clients or users; give --config with the file that you mean.");
        }
    }

    /** Notes this start's file for the next. */
    void remember() {
        Path file = files.file().toAbsolutePath().normalize();
        String named =
                file.equals(folder.path(DataFolder.CONFIG).toAbsolutePath().normalize())
                        ? DataFolder.OWN_CONFIG
                        : file.toString();
        if (!folder.read(DataFolder.LAST_CONFIG).equals(Optional.of(named))) {
            folder.write(DataFolder.LAST_CONFIG, named + "\n");
        }
    }
}

package dev.jeton.gateway.realm.directory;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The directory of each realm that has one. A change to its settings replaces it. Thread-safe. */
public final class Directories implements AutoCloseable {
    private final Map<String, Directory> byRealm = new HashMap<>();

    public synchronized Directory of(String realm, DirectorySettings settings) {
        Directory current = byRealm.get(realm);
        if (current != null && current.settings.equals(settings)) {
            return current;
        }
        Optional.ofNullable(current).ifPresent(Directory::close);
        Directory fresh = new Directory(settings);
        byRealm.put(realm, fresh);
        return fresh;
    }

    @Override
    public synchronized void close() {
        byRealm.values().forEach(Directory::close);
    }
}

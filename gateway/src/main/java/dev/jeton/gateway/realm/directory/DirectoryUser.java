package dev.jeton.gateway.realm.directory;

import java.util.Map;

/**
 * An entry of a directory that may sign in.
 *
 * @param name as the directory spells it
 * @param entryId tells it from a later entry with the same name
 * @param passwordStamp changes with its password. Empty if the directory does not say
 */
public record DirectoryUser(String name, String dn, String entryId, String passwordStamp, Map<String, Object> claims) {
    /** Never the claims. */
    @Override
    public String toString() {
        return name;
    }
}

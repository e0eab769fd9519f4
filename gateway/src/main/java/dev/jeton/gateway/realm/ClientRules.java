package dev.jeton.gateway.realm;

import dev.jeton.gateway.crypto.Credential;
import java.util.List;
import java.util.Map;

/** The rules for a valid client, which are the same whichever way it came. */
public interface ClientRules {
    /**
     * Reads a client from the keys that the configuration has for one, without those for secrets.
     *
     * @throws dev.jeton.http.Refusal whose description starts with the key that is wrong
     */
    Client read(String id, Map<String, Object> settings, List<Credential> secrets, Realm realm);
}

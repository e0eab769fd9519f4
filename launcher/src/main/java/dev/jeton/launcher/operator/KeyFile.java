package dev.jeton.launcher.operator;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.text.TextFile;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads a key that is to be imported: a JWK, a JWK set of one, or PEM. */
final class KeyFile {
    private KeyFile() {}

    static JWK read(Path file, @Nullable String kid, @Nullable String algorithm) {
        String text = TextFile.read(file).strip();
        try {
            Map<String, Object> members = new HashMap<>(
                    (text.startsWith("{") ? fromJson(text) : JWK.parseFromPEMEncodedObjects(text)).toJSONObject());
            Optional.ofNullable(kid).ifPresent(given -> members.put("kid", given));
            Optional.ofNullable(algorithm)
                    .ifPresent(given ->
                            members.put("alg", given.equalsIgnoreCase("dir") ? "dir" : given.toUpperCase(Locale.ROOT)));
            return JWK.parse(members);
        } catch (ParseException | JOSEException | RuntimeException e) {
            // Not the parser's message, which may quote the key.
            throw new Problem(
                    file
                            + " is not one private key as a JWK or as unencrypted PEM. An EC key in PEM needs its public key in the same file.",
                    e);
        }
    }

    private static JWK fromJson(String text) throws ParseException {
        Map<String, Object> json = JSONObjectUtils.parse(text);
        List<JWK> keys = json.containsKey("keys") ? JWKSet.parse(json).getKeys() : List.of(JWK.parse(json));
        if (keys.size() != 1) {
            throw new ParseException("not one key", 0);
        }
        return keys.get(0);
    }
}

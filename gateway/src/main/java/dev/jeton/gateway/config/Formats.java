package dev.jeton.gateway.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.jwk.JWKSet;
import dev.jeton.gateway.config.yaml.NamedFile;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.crypto.Authorities;
import dev.jeton.gateway.crypto.Credential;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.gateway.realm.RedirectUris;
import dev.jeton.gateway.token.format.Claims;
import dev.jeton.http.Json;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.cert.X509Certificate;
import java.text.ParseException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The kinds of value that have a syntax of their own. */
final class Formats {
    private static final Pattern DURATION =
            Pattern.compile("(?:(\\d{1,9})d)?(?:(\\d{1,9})h)?(?:(\\d{1,9})m)?(?:(\\d{1,12})s?)?");
    private static final List<ChronoUnit> UNITS =
            List.of(ChronoUnit.DAYS, ChronoUnit.HOURS, ChronoUnit.MINUTES, ChronoUnit.SECONDS);
    static final Duration LONGEST = Duration.ofDays(3650);
    // RFC 6749 3.3.
    private static final Pattern SCOPE = Pattern.compile("[\\x21\\x23-\\x5B\\x5D-\\x7E]+");
    private static final int ADVISED_SECRET_LENGTH = 16;
    private static final int ADVISED_PASSWORD_LENGTH = 8;

    private Formats() {}

    static Duration duration(Value value, Duration least, Duration most) {
        String text = value.text().replace(" ", "").toLowerCase(Locale.ROOT);
        Matcher parts = DURATION.matcher(text);
        // 1h30 could as well mean minutes.
        if (text.isEmpty() || !parts.matches() || text.matches(".*[dhm]\\d+")) {
            throw value.error(
                    "'" + value.text() + "' is not a duration. Write seconds (3600), or units: 90s, 15m, 1h30m, 7d.");
        }
        Duration duration = Duration.ZERO;
        for (int i = 0; i < UNITS.size(); i++) {
            duration = duration.plus(Long.parseLong(requireNonNullElse(parts.group(i + 1), "0")), UNITS.get(i));
        }
        if (duration.compareTo(least) < 0 || duration.compareTo(most) > 0) {
            throw value.error("it must be between " + show(least) + " and " + show(most) + ".");
        }
        return duration;
    }

    static Duration lifetime(Value value) {
        return duration(value, Duration.ofSeconds(1), LONGEST);
    }

    /** Null for {@code never}. */
    static @Nullable Duration lifetimeOrNever(Section section, String key, @Nullable Duration otherwise) {
        Optional<Value> given = section.get(key);
        if (given.isEmpty()) {
            return otherwise;
        }
        return given.get().text().strip().equalsIgnoreCase("never") ? null : lifetime(given.get());
    }

    static int count(Value value, int most) {
        String text = value.text().strip();
        int count = text.matches("\\d{1,9}") ? Integer.parseInt(text) : 0;
        if (count < 1 || count > most) {
            throw value.error("expected a whole number from 1 to " + most + ".");
        }
        return count;
    }

    private static String show(Duration duration) {
        return duration.toDays() > 0 ? duration.toDays() + "d" : duration.toSeconds() + "s";
    }

    /** An http or https URL with nothing after its path. */
    static URI baseUrl(Value value) {
        URI url = uri(value);
        if (!String.valueOf(url.getScheme()).matches("(?i)https?")
                || url.getHost() == null
                || url.getRawQuery() != null
                || url.getRawFragment() != null
                || url.getRawUserInfo() != null) {
            throw value.error("expected an http or https URL without a query, such as https://auth.example.com.");
        }
        return url;
    }

    /** RFC 6749 3.1.2. */
    static String redirectUri(Value value) {
        URI uri = uri(value);
        if (!uri.isAbsolute()
                || uri.getRawFragment() != null
                || uri.getScheme().matches("(?i)javascript|data|vbscript")) {
            throw value.error("expected an absolute URI without a fragment, such as https://app.example/callback.");
        }
        return uri.toString();
    }

    /** A URL that Jeton will trust for keys or identities. */
    static URI fetchableUrl(Value value) {
        URI url = uri(value);
        String host = url.getHost();
        boolean local = "http".equals(url.getScheme()) && host != null && RedirectUris.isLoopbackHost(host);
        if (host == null || !(local || "https".equals(url.getScheme()))) {
            throw value.error("expected an https URL. Plain http is for loopback alone.");
        }
        return url;
    }

    /** As a browser writes it in {@code Origin}. */
    static String origin(Value value) {
        URI url = uri(value);
        if (url.getScheme() == null
                || url.getHost() == null
                || !url.getRawPath().matches("/?")) {
            throw value.error("expected an origin, without a path or a wildcard, such as https://app.example.");
        }
        return (url.getScheme() + "://" + url.getRawAuthority())
                .toLowerCase(Locale.ROOT)
                .replaceFirst("^(https://.*):443$|^(http://.*):80$", "$1$2");
    }

    static String claimName(String name, Value where) {
        if (Claims.RESERVED.contains(name)) {
            throw where.error("Jeton sets this claim itself. Choose another name.");
        }
        return name;
    }

    /** The certificates in the file under this key, or none without the key. */
    static List<X509Certificate> authorities(Section section, String key) {
        return section.get(key)
                .map(value -> {
                    List<X509Certificate> found =
                            Authorities.parse(NamedFile.of(value).text());
                    if (found.isEmpty()) {
                        throw value.error("the file has no certificate. It needs one or more in PEM, and no key.");
                    }
                    return found;
                })
                .orElse(List.of());
    }

    /** A key set under {@code jwks}, as YAML or as a JSON text, or its URL under {@code jwksUri}. */
    static Optional<PublicKeys> publicKeys(Section section) {
        Optional<Value> inline = section.get("jwks");
        Optional<Value> url = section.get("jwksUri");
        if (inline.isPresent() && url.isPresent()) {
            throw url.get().error("there is a jwks too. Keep one of them.");
        }
        return inline.map(Formats::keySet)
                .or(() -> url.map(Formats::fetchableUrl).map(PublicKeys.At::new));
    }

    private static PublicKeys keySet(Value value) {
        String json = value.isText() ? value.text() : new String(Json.write(value.jsonObject()), UTF_8);
        JWKSet keys;
        try {
            keys = JWKSet.parse(json);
        } catch (ParseException | RuntimeException e) {
            // Nimbus meets a null in place of an object with an unchecked exception.
            throw value.error("this is not a JWK set. Write it as {keys: [{kty: ...}]}.");
        }
        if (keys.isEmpty() || keys.containsNonPublicKeys()) {
            throw value.error("it must have public keys, and nothing else. Remove any private part, such as d.");
        }
        return new PublicKeys.Inline(keys);
    }

    private static URI uri(Value value) {
        try {
            return new URI(value.text().strip());
        } catch (URISyntaxException e) {
            throw value.error(
                    "this is not a URL (" + e.getReason() + "). Write it in full, such as https://app.example/path.");
        }
    }

    /** Scopes as a list, or in one text with spaces as OAuth has them. */
    static List<String> scopes(List<Value> values) {
        Set<String> scopes = new LinkedHashSet<>();
        for (Value value : values) {
            for (String scope : value.text().strip().split(" +", -1)) {
                if (!SCOPE.matcher(scope).matches() || scope.endsWith(",")) {
                    throw value.error(
                            "'" + scope
                                    + "' cannot be a scope. Write a list, such as [read, write], in ASCII without quotes or backslashes.");
                }
                scopes.add(scope);
            }
        }
        return List.copyOf(scopes);
    }

    /** The secret under {@code key}, or its hash under {@code key + "Hash"}. */
    static Optional<Credential> credential(Section section, String key) {
        Optional<Value> plain = section.get(key);
        Optional<Value> hashed = section.get(key + "Hash");
        if (plain.isPresent() && hashed.isPresent()) {
            throw hashed.get().error("there is a " + key + " too. Keep one of them.");
        }
        return plain.map(value -> plainCredential(value, key)).or(() -> hashed.map(Formats::hashedCredential));
    }

    private static Credential plainCredential(Value value, String key) {
        String text = value.text();
        if (text.isBlank()) {
            throw value.error("it is empty. Give a value, or remove the key.");
        }
        boolean password = key.equals("password");
        int advised = password ? ADVISED_PASSWORD_LENGTH : ADVISED_SECRET_LENGTH;
        if (text.codePointCount(0, text.length()) < advised) {
            value.warn("it is shorter than " + advised + " characters, and so is easy to guess. "
                    + (password ? "Choose a longer one." : "Make one with 'jeton hash-secret --generate'."));
        }
        String lineEnd = value.droppedLineEnd();
        return lineEnd.isEmpty() ? FastHash.of(text) : FastHash.withOrWithout(text, lineEnd);
    }

    private static Credential hashedCredential(Value value) {
        try {
            return Credential.parse(value.text().strip());
        } catch (IllegalArgumentException e) {
            throw value.error(e.getMessage() + ". Make one with 'jeton hash-secret'.");
        }
    }
}

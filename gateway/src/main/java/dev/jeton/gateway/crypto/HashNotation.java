package dev.jeton.gateway.crypto;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One way in which some system writes a slow hash as text.
 *
 * @param start what tells this notation from the others
 * @param whole the start and all that must follow it
 * @param reader takes the match of {@code whole}
 */
record HashNotation(String name, Pattern start, Pattern whole, Function<Matcher, SlowHash> reader) {
    // Spring Security's and OpenLDAP's labels, and Django's, before a text that says by itself what it is.
    private static final Pattern LABEL =
            Pattern.compile("(?i)^(\\{(bcrypt|crypt|argon2)(@\\w{1,40})?}|argon2(?=\\$argon2)|bcrypt\\$(?=\\$2))");

    private static final String NUMBER = "(\\d{1,9})";
    private static final String PARAMETERS = "([a-z0-9=,]{1,60})";
    private static final String SALT = "\\$([A-Za-z0-9+/.]++={0,2})";
    private static final String TEXT_SALT = "\\$([^$]++)";
    // From 16 to 128 bytes. Fewer could match by chance, and PBKDF2's cost grows with the length.
    private static final String HASH = "\\$([A-Za-z0-9+/.]{22,171}={0,2})";
    private static final String HEX_HASH = "\\$((?:\\p{XDigit}{2}){16,128})";
    private static final String SHA = "(sha1|sha256|sha512)";

    private static final List<HashNotation> ALL = List.of(
            of(
                    "Argon2",
                    "\\$(argon2id?)\\$",
                    "(?:v=(\\d\\d)\\$)?" + PARAMETERS + "\\$([A-Za-z0-9+/]{11,}+={0,2})\\$([A-Za-z0-9+/]{22,}+={0,2})",
                    HashNotation::argon2),
            of(
                    "bcrypt",
                    "(bcrypt_sha256\\$)?\\$2[aby]\\$",
                    "(\\d\\d)\\$([./A-Za-z0-9]{22})([./A-Za-z0-9]{31})",
                    HashNotation::bcrypt),
            // passlib has a bare number of iterations, where the PHC format has i= and perhaps l=.
            of(
                    "PBKDF2",
                    "\\$pbkdf2(?:-" + SHA + ")?\\$",
                    "(?:i=)?" + NUMBER + "(?:,l=\\d{1,3})?" + SALT + HASH,
                    parts -> new SlowHash(pbkdf2(parts), base64(parts.group(3)), base64(parts.group(4)))),
            // OpenLDAP.
            of(
                    "PBKDF2",
                    "(?i:\\{pbkdf2(?:-" + SHA + ")?})(?=\\d{1,9}\\$)",
                    NUMBER + SALT + HASH,
                    parts -> new SlowHash(pbkdf2(parts), base64(parts.group(3)), base64(parts.group(4)))),
            // Django.
            of(
                    "PBKDF2",
                    "pbkdf2_" + SHA + "\\$",
                    NUMBER + TEXT_SALT + HASH,
                    parts -> new SlowHash(pbkdf2(parts), parts.group(3).getBytes(UTF_8), base64(parts.group(4)))),
            // Werkzeug.
            of(
                    "PBKDF2",
                    "pbkdf2:" + SHA + ":",
                    NUMBER + TEXT_SALT + HEX_HASH,
                    parts -> new SlowHash(pbkdf2(parts), parts.group(3).getBytes(UTF_8), hex(parts.group(4)))),
            // Spring Security, whose label stands for these parameters.
            of(
                    "PBKDF2",
                    "\\{pbkdf2@SpringSecurity_v5_8}",
                    "(\\p{XDigit}{32})(\\p{XDigit}{64})",
                    parts -> new SlowHash(
                            new Kdf.Pbkdf2(Kdf.Pbkdf2.Hmac.SHA256, 310_000), hex(parts.group(1)), hex(parts.group(2)))),
            of("scrypt", "\\$scrypt\\$", PARAMETERS + SALT + HASH, HashNotation::phcScrypt),
            // Django.
            of(
                    "scrypt",
                    "scrypt\\$",
                    NUMBER + TEXT_SALT + "\\$" + NUMBER + "\\$" + NUMBER + HASH,
                    parts -> new SlowHash(scrypt(parts, 3), parts.group(2).getBytes(UTF_8), base64(parts.group(5)))),
            // Werkzeug.
            of(
                    "scrypt",
                    "scrypt:",
                    NUMBER + ":" + NUMBER + ":" + NUMBER + TEXT_SALT + HEX_HASH,
                    parts -> new SlowHash(scrypt(parts, 2), parts.group(4).getBytes(UTF_8), hex(parts.group(5)))),
            of(
                    "scrypt",
                    "\\{scrypt(?:@\\w{1,40})?}",
                    "\\$(\\p{XDigit}{5,6})" + SALT + HASH,
                    HashNotation::springScrypt));

    private static HashNotation of(String name, String start, String rest, Function<Matcher, SlowHash> reader) {
        return new HashNotation(name, Pattern.compile(start), Pattern.compile(start + rest), reader);
    }

    /** Throws {@link IllegalArgumentException} with a message that does not repeat the text. */
    static SlowHash parse(String encoded) {
        String text = LABEL.matcher(encoded).replaceFirst("");
        HashNotation notation = ALL.stream()
                .filter(candidate -> candidate.start.matcher(text).lookingAt())
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(whyUnknown(text)));
        Matcher parts = notation.whole.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("it is not a whole " + notation.name + " hash");
        }
        return notation.reader.apply(parts);
    }

    private static String whyUnknown(String text) {
        if (text.startsWith("{pbkdf2}")) {
            return "Spring's {pbkdf2} does not state its digest, iterations or length of salt. Write it as "
                    + "$pbkdf2-sha1$i=ITERATIONS$SALT$HASH, with the last two in base64";
        }
        if (text.startsWith("$2x$") || text.startsWith("$2$")) {
            return "of bcrypt's versions, only $2a$, $2b$ and $2y$ can be checked";
        }
        return "it is not a hash that Jeton can check: Argon2id, Argon2i, bcrypt, scrypt, PBKDF2 with SHA-1, SHA-256 "
                + "or SHA-512, or one that starts with " + FastHash.PREFIX;
    }

    private static SlowHash argon2(Matcher parts) {
        int[] cost = parameters(parts.group(3), "m", "t", "p");
        Kdf kdf = new Kdf.Argon2(
                Kdf.Argon2.Variant.valueOf(parts.group(1).toUpperCase(Locale.ROOT)),
                Integer.parseInt(requireNonNullElse(parts.group(2), "16")),
                cost[0],
                cost[1],
                cost[2]);
        return new SlowHash(kdf, base64(parts.group(4)), base64(parts.group(5)));
    }

    private static SlowHash bcrypt(Matcher parts) {
        return new SlowHash(
                new Kdf.Bcrypt(Integer.parseInt(parts.group(2)), parts.group(1) != null),
                Kdf.Bcrypt.decode(parts.group(3)),
                Kdf.Bcrypt.decode(parts.group(4)));
    }

    private static Kdf pbkdf2(Matcher parts) {
        return new Kdf.Pbkdf2(hmac(parts.group(1)), Integer.parseInt(parts.group(2)));
    }

    private static Kdf.Pbkdf2.Hmac hmac(@Nullable String name) {
        return name == null ? Kdf.Pbkdf2.Hmac.SHA1 : Kdf.Pbkdf2.Hmac.valueOf(name.toUpperCase(Locale.ROOT));
    }

    private static SlowHash phcScrypt(Matcher parts) {
        int[] cost = parameters(parts.group(1), "ln", "r", "p");
        return new SlowHash(new Kdf.Scrypt(cost[0], cost[1], cost[2]), base64(parts.group(2)), base64(parts.group(3)));
    }

    // Spring packs ln, r and p into one number, a byte each.
    private static SlowHash springScrypt(Matcher parts) {
        int cost = Integer.parseInt(parts.group(1), 16);
        return new SlowHash(
                new Kdf.Scrypt(cost >> 16, (cost >> 8) & 0xff, cost & 0xff),
                base64(parts.group(2)),
                base64(parts.group(3)));
    }

    /** N is the first group, and p follows r. */
    private static Kdf scrypt(Matcher parts, int groupOfR) {
        int n = Integer.parseInt(parts.group(1));
        if (Integer.bitCount(n) != 1) {
            throw new IllegalArgumentException("scrypt's N must be a power of two");
        }
        return new Kdf.Scrypt(
                Integer.numberOfTrailingZeros(n),
                Integer.parseInt(parts.group(groupOfR)),
                Integer.parseInt(parts.group(groupOfR + 1)));
    }

    /** The values in a text such as {@code m=1,t=2,p=3}, in the order of {@code names}. Libraries differ in theirs. */
    private static int[] parameters(String text, String... names) {
        Map<String, Integer> given = new HashMap<>();
        String[] pairs = text.split(",", -1);
        for (String pair : pairs) {
            if (pair.matches("[a-z]+=\\d{1,9}")) {
                int equals = pair.indexOf('=');
                given.put(pair.substring(0, equals), Integer.valueOf(pair.substring(equals + 1)));
            }
        }
        if (pairs.length != names.length || !given.keySet().equals(Set.of(names))) {
            throw new IllegalArgumentException("its parameters must be " + String.join(", ", names));
        }
        return Stream.of(names).mapToInt(given::get).toArray();
    }

    // passlib writes a dot for the plus.
    private static byte[] base64(String text) {
        try {
            return Base64.getDecoder().decode(text.replace('.', '+'));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("its salt or its hash is not whole base64", e);
        }
    }

    private static byte[] hex(String text) {
        return HexFormat.of().parseHex(text);
    }
}

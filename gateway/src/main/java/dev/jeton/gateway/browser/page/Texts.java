package dev.jeton.gateway.browser.page;

import static java.util.Objects.requireNonNull;

import dev.jeton.gateway.realm.Branding;
import dev.jeton.http.Parameters;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The words of the pages in one language. A text is looked for in the realm's bundle for that language, in Jeton's own,
 * and then in those for English. It can have one placeholder, such as <code>{app}</code>.
 */
public final class Texts {
    public static final String ENGLISH = "en";
    /** Starts the key of a scope's description. Any scope may follow it. */
    public static final String SCOPE = "scope.";

    /** The format ends a key at a colon, which many scopes have. */
    private static final Pattern SCOPE_KEY = Pattern.compile("(?m)^[ \\t]*+scope\\.[^\\s=]++(?=[ \\t]*+=)");

    public static final Pattern PLACEHOLDER = Pattern.compile("\\{\\w++}");
    public static final Pattern LANGUAGE_TAG = Pattern.compile("(?i)[a-z]{2,3}(?:-[a-z0-9]{1,8}){0,3}");

    private static final int MAX_LANGUAGES = 8;
    private static final Set<String> RIGHT_TO_LEFT = Set.of("ar", "fa", "he", "ur");
    private static final Map<String, Map<String, String>> BUILT_IN = Stream.of(ENGLISH, "de", "fr")
            .collect(Collectors.toUnmodifiableMap(
                    language -> language,
                    language -> parse(Resources.text(Texts.class, "texts_" + language + ".properties"))));

    /** A text, split where its placeholder is. Without one, {@code value} is empty. */
    public record Sentence(String before, String value, String after) {}

    private final String language;
    private final Branding branding;

    private Texts(String language, Branding branding) {
        this.language = language;
        this.branding = branding;
    }

    /** In the first language that the realm has: of those that the app has asked for, and then of the browser's. */
    static Texts choose(String uiLocales, List<String> acceptLanguage, Branding branding) {
        Set<String> known = languagesOf(branding);
        return new Texts(
                Stream.concat(Arrays.stream(uiLocales.split(" ")), byPreference(acceptLanguage))
                        .flatMap(Texts::fallbacksOf)
                        .filter(known::contains)
                        .findFirst()
                        .orElse(ENGLISH),
                branding);
    }

    /** The usable part of a request's {@code ui_locales}. OpenID Connect Core 3.1.2.1 lets none of it be an error. */
    public static String askedIn(Parameters parameters) {
        return parameters.all("ui_locales").stream()
                .flatMap(given -> Arrays.stream(given.replace('_', '-').split(" ", MAX_LANGUAGES + 1)))
                .filter(LANGUAGE_TAG.asMatchPredicate())
                .limit(MAX_LANGUAGES)
                .collect(Collectors.joining(" "));
    }

    public static Set<String> languagesOf(Branding branding) {
        Set<String> all = new TreeSet<>(BUILT_IN.keySet());
        all.addAll(branding.texts().keySet());
        return all;
    }

    /** Every key, with its English text. */
    public static Map<String, String> english() {
        return requireNonNull(BUILT_IN.get(ENGLISH));
    }

    /** Reads a bundle in the format of {@link Properties}. Throws an {@link IllegalArgumentException} for a broken escape. */
    public static Map<String, String> parse(String bundle) {
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(SCOPE_KEY
                    .matcher(bundle)
                    .replaceAll(key -> Matcher.quoteReplacement(key.group().replaceAll("\\\\?:", "\\\\:")))));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return properties.stringPropertyNames().stream()
                .collect(Collectors.toUnmodifiableMap(
                        key -> key, key -> properties.getProperty(key, "").strip()));
    }

    public String language() {
        return language;
    }

    public String direction() {
        return RIGHT_TO_LEFT.contains(language.split("-", 2)[0]) ? "rtl" : "ltr";
    }

    public String get(String key) {
        return find(key).orElseThrow(() -> new IllegalArgumentException("there is no text " + key));
    }

    /** The value is never read as a text itself, so it may be anyone's. */
    public Sentence sentence(String key, String value) {
        String[] parts = PLACEHOLDER.split(get(key), 2);
        return parts.length == 2 ? new Sentence(parts[0], value, parts[1]) : new Sentence(parts[0], "", "");
    }

    Optional<String> find(String key) {
        return Stream.concat(fallbacksOf(language), Stream.of(ENGLISH))
                .flatMap(tag -> Stream.concat(textIn(branding.texts(), tag, key), textIn(BUILT_IN, tag, key)))
                .findFirst();
    }

    /** Whatever the realm says of a scope comes before Jeton's own words, in any language. */
    Optional<String> describe(String scope) {
        return fallbacksOf(language)
                .flatMap(tag -> textIn(branding.texts(), tag, SCOPE + scope))
                .findFirst()
                .or(() -> Optional.ofNullable(branding.scopeDescriptions().get(scope)))
                .or(() -> find(SCOPE + scope));
    }

    private static Stream<String> textIn(Map<String, Map<String, String>> bundles, String tag, String key) {
        return Stream.ofNullable(bundles.getOrDefault(tag, Map.of()).get(key));
    }

    // RFC 4647 3.4: de-CH, and then de.
    private static Stream<String> fallbacksOf(String tag) {
        return Stream.iterate(
                tag.toLowerCase(Locale.ROOT),
                rest -> !rest.isEmpty(),
                rest -> rest.substring(0, Math.max(0, rest.lastIndexOf('-'))));
    }

    private static Stream<String> byPreference(List<String> acceptLanguage) {
        String ranges = acceptLanguage.stream()
                .flatMap(header -> Arrays.stream(header.split(",", MAX_LANGUAGES + 1)))
                .limit(MAX_LANGUAGES)
                .filter(range -> range.length() < 50)
                .collect(Collectors.joining(","));
        try {
            return ranges.isEmpty()
                    ? Stream.empty()
                    : Locale.LanguageRange.parse(ranges).stream()
                            .filter(range -> range.getWeight() > 0)
                            .map(Locale.LanguageRange::getRange);
        } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
            // The JDK meets some malformed ranges, such as a lone dash, with the second.
            return Stream.empty();
        }
    }
}

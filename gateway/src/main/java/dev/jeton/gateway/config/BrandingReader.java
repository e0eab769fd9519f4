package dev.jeton.gateway.config;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.browser.page.Texts;
import dev.jeton.gateway.config.text.Lookalikes;
import dev.jeton.gateway.config.yaml.NamedFile;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Spelling;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.Branding;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.MatchResult;

/** Reads what a realm's pages look like and say. */
final class BrandingReader {
    private static final Map<String, String> PICTURES = new TreeMap<>(Map.of(
            "svg",
            "image/svg+xml",
            "png",
            "image/png",
            "jpg",
            "image/jpeg",
            "jpeg",
            "image/jpeg",
            "webp",
            "image/webp",
            "gif",
            "image/gif"));

    private BrandingReader() {}

    static Branding read(Section realm) {
        Map<String, String> descriptions = new HashMap<>();
        realm.entries("scopeDescriptions")
                .forEach((scope, text) -> descriptions.put(scope, checked(Texts.SCOPE + scope, text.text(), text)));
        Optional<Section> branding =
                realm.get("branding").map(value -> new Section(value, List.of("name", "logo", "stylesheet", "texts")));
        return new Branding(
                branding.flatMap(section -> section.get("name")).map(Value::text),
                branding.flatMap(section -> section.get("logo")).map(BrandingReader::logo),
                branding.flatMap(section -> section.get("stylesheet"))
                        .map(file -> Branding.Asset.of(
                                "text/css; charset=utf-8",
                                ByteString.copyFromUtf8(NamedFile.of(file).text()))),
                Map.copyOf(descriptions),
                branding.map(BrandingReader::bundles).orElse(Map.of()));
    }

    private static Branding.Asset logo(Value value) {
        String name = value.text().strip().toLowerCase(Locale.ROOT);
        String type = PICTURES.get(name.substring(name.lastIndexOf('.') + 1));
        if (type == null || name.contains("://")) {
            throw value.error(
                    "expected the path of a file that ends in one of: " + String.join(", ", PICTURES.keySet()) + ".");
        }
        return Branding.Asset.of(type, NamedFile.of(value).bytes());
    }

    private static Map<String, Map<String, String>> bundles(Section branding) {
        Map<String, Map<String, String>> bundles = new HashMap<>();
        branding.entries("texts").forEach((language, bundle) -> {
            String tag = language.replace('_', '-').toLowerCase(Locale.ROOT);
            if (!Texts.LANGUAGE_TAG.matcher(tag).matches()) {
                throw bundle.error(
                        "expected a language here, such as en or pt-BR, with its texts or their file under it.");
            }
            bundles.put(tag, bundle.isText() ? fromFile(bundle) : inline(bundle));
        });
        return Map.copyOf(bundles);
    }

    private static Map<String, String> inline(Value bundle) {
        Map<String, String> texts = new HashMap<>();
        bundle.entries().forEach((key, text) -> texts.put(key, checked(key, text.text(), text)));
        return Map.copyOf(texts);
    }

    private static Map<String, String> fromFile(Value file) {
        try {
            Map<String, String> texts = Texts.parse(NamedFile.of(file).text());
            new TreeMap<>(texts).forEach((key, text) -> checked(key, text, file));
            return texts;
        } catch (IllegalArgumentException e) {
            throw file.error("the file has a \\u that four hexadecimal digits do not follow.");
        }
    }

    // A text must keep its placeholder, or a consent page could leave out where the user's access goes.
    private static String checked(String key, String text, Value where) {
        String english = key.startsWith(Texts.SCOPE) ? "" : Texts.english().get(key);
        if (english == null) {
            throw where.error("there is no text " + Lookalikes.reveal(key) + ". "
                    + Spelling.suggest(key, new TreeSet<>(Texts.english().keySet())));
        }
        if (text.isBlank() || !placeholdersIn(text).equals(placeholdersIn(english))) {
            throw where.error("the text " + Lookalikes.reveal(key) + " must have "
                    + placeholdersIn(english).stream()
                            .findFirst()
                            .map(one -> one + " once")
                            .orElse("words") + ", and nothing else in braces.");
        }
        return text;
    }

    private static List<String> placeholdersIn(String text) {
        return Texts.PLACEHOLDER.matcher(text).results().map(MatchResult::group).toList();
    }
}

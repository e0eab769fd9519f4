package dev.jeton.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.X509CertUtils;
import dev.jeton.gateway.config.Configuration;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The README and the pages under docs: every YAML snippet can be pasted as it is, and every link leads somewhere. */
class ManualTest {
    private static final Path CHECKOUT = Path.of("..");
    private static final Pattern FENCED = Pattern.compile("(?ms)^ *```(\\w*)\n(.*?)^ *```$");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*+)(?:#([^)]*+))?\\)");
    private static final Pattern HEADING = Pattern.compile("(?m)^#++ (.*+)$");
    /** A key whose value comes from a variable or a file, which the reader has and this test has not. */
    private static final Pattern SUPPLIED = Pattern.compile("(?m)^( *+(\\w++): )\\$\\{[^\\s]++");

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.walk(CHECKOUT.resolve("docs"))) {
            return Stream.concat(Stream.of(CHECKOUT.resolve("README.md")), docs.sorted())
                    .filter(file -> file.toString().endsWith(".md"))
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyYamlSnippetIsAWholeConfiguration(Path page, @TempDir Path folder) throws Exception {
        Map<String, String> samples = samples();
        Files.writeString(folder.resolve("client-ca.pem"), anyAuthority());
        for (MatchResult block : matches(FENCED, Files.readString(page))) {
            if (block.group(1).matches("ya?ml")) {
                assertThat(block.group(2)).containsPattern("\\A(publicUrl|trustedProxies|regions|realms):");
                String yaml = SUPPLIED.matcher(block.group(2))
                        .replaceAll(key -> Matcher.quoteReplacement(key.group(1) + "'"
                                + samples.getOrDefault(key.group(2), "a-secret-that-is-long-enough") + "'"));
                Path file = Files.writeString(folder.resolve("jeton.yaml"), yaml);

                assertThat(Configuration.read(file, URI.create("http://127.0.0.1:8080"))
                                .warnings())
                        .as(yaml)
                        .isEmpty();
            }
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void everyRelativeLinkResolves(Path page) throws IOException {
        List<String> broken = new ArrayList<>();
        for (MatchResult link : matches(LINK, prose(page))) {
            Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
            String anchor = link.group(2);
            if (!Files.exists(target) || (anchor != null && !anchors(target).contains(anchor))) {
                broken.add(link.group());
            }
        }
        assertThat(broken).as("broken links in %s", page).isEmpty();
    }

    @Test
    void everyDependencySnippetNamesThisVersion() throws IOException {
        Pattern version = Pattern.compile("<version>(.*?)</version>");
        List<MatchResult> named = new ArrayList<>();
        for (Path page : pages()) {
            named.addAll(matches(version, Files.readString(page)));
        }

        assertThat(named)
                .extracting(match -> match.group(1))
                .containsOnly(matches(version, Files.readString(CHECKOUT.resolve("pom.xml")))
                        .get(0)
                        .group(1));
    }

    @Test
    void patternsFindTheManualsSnippetsAndLinks() throws IOException {
        Path guide = CHECKOUT.resolve("docs/guides/add-sign-in.md");

        assertThat(pages()).contains(guide);
        assertThat(matches(FENCED, Files.readString(guide)))
                .anyMatch(block -> block.group(1).equals("yaml"));
        assertThat(matches(LINK, prose(guide))).anyMatch(link -> link.group(2) != null);
    }

    /** Values for the keys that do not take just any text. */
    private static Map<String, String> samples() throws JOSEException {
        String slowHash = "$2b$10$" + ".".repeat(53);
        String keys = new JWKSet(new ECKeyGenerator(Curve.P_256).generate()).toString();
        return Map.of("passwordHash", slowHash, "secretHash", slowHash, "jwks", keys);
    }

    private static String anyAuthority() throws GeneralSecurityException {
        TrustManagerFactory jvms = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        jvms.init((KeyStore) null);
        return X509CertUtils.toPEMString(((X509TrustManager) jvms.getTrustManagers()[0]).getAcceptedIssuers()[0]);
    }

    /** As GitHub makes them from the headings. */
    private static List<String> anchors(Path page) throws IOException {
        return matches(HEADING, prose(page)).stream()
                .map(heading -> heading.group(1)
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N}_ -]", "")
                        .replace(' ', '-'))
                .toList();
    }

    private static String prose(Path page) throws IOException {
        return FENCED.matcher(Files.readString(page)).replaceAll("");
    }

    private static List<MatchResult> matches(Pattern pattern, String text) {
        return pattern.matcher(text).results().toList();
    }
}

package dev.jeton.gateway.config;

import static java.util.Objects.requireNonNull;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.config.yaml.Section;
import dev.jeton.gateway.config.yaml.Source;
import dev.jeton.gateway.config.yaml.Value;
import dev.jeton.gateway.realm.MutualTls;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.Subnet;
import dev.jeton.gateway.token.format.SizeReport;
import dev.jeton.http.CertificateHeader;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A configuration that has been read and found usable, with what the operator should still hear about it. */
public record Configuration(Settings settings, List<String> warnings) {
    /**
     * Reads the file.
     *
     * @param listenUrl stands in for {@code publicUrl} where the file has none
     * @throws Problem that names the file, the line, the key and a way out
     */
    public static Configuration read(Path file, URI listenUrl) {
        return parse(Source.of(file), listenUrl);
    }

    static Configuration parse(Source source, URI listenUrl) {
        Section root = new Section(
                source.root(),
                List.of("publicUrl", "trustedProxies", "clientCertificateHeader", "mtlsUrl", "realms", "regions"));
        URI publicUrl =
                withoutLastSlash(root.get("publicUrl").map(Formats::baseUrl).orElse(listenUrl));
        Map<String, Value> given = root.require("realms").entries();
        if (given.isEmpty()) {
            throw root.require("realms").error("there is no realm. Add one, such as 'alpha:'.");
        }
        Map<String, Realm> realms = new LinkedHashMap<>();
        Set<String> issuers = new HashSet<>();
        given.forEach((name, value) -> {
            Realm realm = RealmReader.read(name, value, publicUrl);
            if (!issuers.add(realm.issuer())) {
                throw value.error(
                        "another realm has the same issuer, so APIs could not tell their tokens apart. Give each its own.");
            }
            realms.put(name, realm);
        });
        Settings settings = new Settings(
                publicUrl,
                Collections.unmodifiableMap(realms),
                RegionReader.read(root),
                trustedProxies(root),
                mutualTls(root, publicUrl),
                Set.of());
        return new Configuration(settings, source.warningsAnd(sizeWarnings(settings, given)));
    }

    private static URI withoutLastSlash(URI url) {
        return URI.create(url.toString().replaceFirst("(?<!/)/+$", ""));
    }

    private static MutualTls mutualTls(Section root, URI publicUrl) {
        Optional<Value> header = root.get("clientCertificateHeader");
        if (header.isPresent() && !CertificateHeader.isName(header.get().text().strip())) {
            throw header.get().error("expected a header's name, such as X-Client-Cert.");
        }
        if (header.isPresent() && root.list("trustedProxies").isEmpty()) {
            throw header.get().error("only trustedProxies may set it, and there are none. Add the proxy's address.");
        }
        Optional<URI> url = root.get("mtlsUrl").map(Formats::baseUrl).map(Configuration::withoutLastSlash);
        if (url.isPresent() && !url.get().getRawPath().equals(publicUrl.getRawPath())) {
            throw root.require("mtlsUrl")
                    .error("it may differ from publicUrl in its host and port, and must have the same path.");
        }
        return new MutualTls(header.map(name -> name.text().strip()), url);
    }

    private static List<Subnet> trustedProxies(Section root) {
        return root.list("trustedProxies").stream()
                .map(value -> Subnet.parse(value.text().strip())
                        .orElseThrow(() ->
                                value.error("expected an IP address or a range, such as 127.0.0.1 or 10.0.0.0/8.")))
                .toList();
    }

    private static List<String> sizeWarnings(Settings settings, Map<String, Value> realms) {
        List<String> warnings = new ArrayList<>();
        for (SizeReport.Oversize size : SizeReport.of(settings, System.currentTimeMillis())) {
            Problem problem = requireNonNull(realms.get(size.realm()))
                    .error("the client " + size.client() + " could get a token of " + size.bytes() + " bytes, "
                            + (size.isUnusable()
                                    ? "which Jeton would refuse (the limits are 16 KiB, and 32 KiB once inflated)"
                                    : "more than the 8 KiB that common proxies accept in a header")
                            + ". Use fewer claims or scopes, or tokenStorage: server-side.");
            if (size.isUnusable()) {
                throw problem;
            }
            warnings.add(problem.getMessage());
        }
        return warnings;
    }
}

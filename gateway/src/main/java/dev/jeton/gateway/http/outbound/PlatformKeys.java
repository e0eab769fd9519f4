package dev.jeton.gateway.http.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.jeton.gateway.realm.PublicKeys;
import dev.jeton.verifier.internal.Uris;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Fetches the key set of a workload platform, through its discovery document if need be. */
record PlatformKeys(PublicKeys.OfPlatform keys, Fetcher fetcher) {
    private static final int MAX_TOKEN_BYTES = 16 << 10;

    CompletableFuture<Map<String, Object>> fetch() {
        return keys.isDiscovery() ? get(keys.url()).thenCompose(document -> get(keySetIn(document))) : get(keys.url());
    }

    // As for an upstream provider, a document cannot send Jeton, or its bearer token, anywhere else.
    private URI keySetIn(Map<String, Object> document) {
        String origin = keys.url().getScheme() + "://" + keys.url().getRawAuthority();
        return Uris.target(String.valueOf(document.get("jwks_uri")))
                .filter(url -> url.startsWith(Uris.normalise(origin + "/")))
                .map(url -> URI.create(Uris.escapeStrays(String.valueOf(document.get("jwks_uri")))))
                .orElseThrow(() -> Fetcher.unavailable(
                        keys.url(), "it has no jwks_uri at its own origin; give the workload a jwksUri"));
    }

    private CompletableFuture<Map<String, Object>> get(URI url) {
        // Off the caller's event loop, since it reads a file.
        return CompletableFuture.supplyAsync(() -> requestFor(url))
                .thenCompose(request -> fetcher.send(request, Fetcher.TIME_LIMIT, keys.authorities()));
    }

    private HttpRequest.Builder requestFor(URI url) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url);
        Path file = keys.bearerTokenFile();
        if (file == null) {
            return request;
        }
        try (InputStream in = Files.newInputStream(file)) {
            String token = new String(in.readNBytes(MAX_TOKEN_BYTES), UTF_8)
                    .replace("\uFEFF", "")
                    .strip();
            if (!token.matches("[!-~]++")) {
                throw Fetcher.unavailable(url, file + " holds no token");
            }
            return request.header("Authorization", "Bearer " + token);
        } catch (IOException e) {
            throw Fetcher.unavailable(url, file + " cannot be read");
        }
    }
}

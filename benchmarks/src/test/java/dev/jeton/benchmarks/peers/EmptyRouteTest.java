package dev.jeton.benchmarks.peers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.system.harness.Child;
import dev.jeton.system.harness.Product;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmptyRouteTest {
    @Test
    void answersWithoutJetonsOwnServer(@TempDir Path folder) throws Exception {
        int port = Product.freePort();
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + "/"))
                .version(HttpClient.Version.HTTP_1_1)
                .POST(BodyPublishers.ofString("token=any"))
                .build();

        try (Child server = EmptyRoute.start(folder, port)) {
            assertThat(HttpClient.newHttpClient()
                            .send(request, BodyHandlers.ofString())
                            .body())
                    .as(server.output())
                    .isEqualTo("{}");
        }
    }
}

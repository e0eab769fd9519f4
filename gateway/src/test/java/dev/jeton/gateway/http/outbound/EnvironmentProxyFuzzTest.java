package dev.jeton.gateway.http.outbound;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.Seeds;
import java.net.Proxy;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.MethodSource;

/** The first line is HTTPS_PROXY, and the rest is NO_PROXY. Choosing a proxy resolves no name and calls nobody. */
class EnvironmentProxyFuzzTest {
    private static final String BASIC_IN_TUNNELS = "jdk.http.auth.tunneling.disabledSchemes";
    private static final String BEFORE = System.getProperty(BASIC_IN_TUNNELS);

    @AfterAll
    static void undoWhatAPasswordSets() {
        if (BEFORE == null) {
            System.clearProperty(BASIC_IN_TUNNELS);
        }
    }

    static Stream<Named<byte[]>> seeds() {
        return Seeds.of(
                "http://user:p%40ss+@proxy.example:3128/\n*.example:443, 10.0.0.0/8 ::1",
                "[::1]:80\n*", "<<a@>>proxy\n.a");
    }

    @MethodSource("seeds")
    @FuzzTest
    void passwordGoesOnlyToTheProxyAndLoopbackIsDirect(byte[] input) throws Exception {
        Fuzzing.checkText(input, text -> {
            String[] lines = (text + "\n").split("\n", 2);
            EnvironmentProxy.of(Map.of("HTTPS_PROXY", lines[0], "NO_PROXY", lines[1]))
                    .ifPresent(proxy -> {
                        assertThat(proxy.select(URI.create("https://127.0.0.1/")))
                                .containsExactly(Proxy.NO_PROXY);
                        URI url = URI.create("https://id.example/");
                        HttpRequest.Builder request = HttpRequest.newBuilder(url);
                        proxy.authorize(request);
                        if (proxy.select(url).contains(Proxy.NO_PROXY)) {
                            assertThat(request.build().headers().map()).isEmpty();
                        }
                    });
        });
    }
}

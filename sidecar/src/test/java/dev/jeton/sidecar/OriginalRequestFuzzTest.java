package dev.jeton.sidecar;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.Seeds;
import dev.jeton.http.RawRequest;
import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.MethodSource;

/** The input's lines are the forwarded scheme, host and URI. */
class OriginalRequestFuzzTest {
    private static final List<String> HEADERS = List.of("X-Forwarded-Proto", "X-Forwarded-Host", "X-Forwarded-Uri");
    private static final URI PUBLIC_URL = URI.create("https://api.example/v1");

    static Stream<Named<byte[]>> seeds() {
        return Seeds.of("https\napi_1.example:8443\n/v1/orders/a|b?x=1#y", "HTTP\n[::1]\n//other/<<%2e./>>");
    }

    @MethodSource("seeds")
    @FuzzTest
    void noHeaderReachesIntoAnotherPartOfTheUrl(byte[] input) throws Exception {
        Fuzzing.checkBytes(input, form -> {
            String[] lines = (new String(form, ISO_8859_1) + "\n\n").split("\n", -1);
            RawRequest asked = new RawRequest(
                    InetAddress.getLoopbackAddress(),
                    "GET",
                    "/auth",
                    "",
                    name -> HEADERS.contains(name) ? List.of(lines[HEADERS.indexOf(name)]) : List.of(),
                    new byte[0]);

            OriginalRequest.of(asked, "", null).map(OriginalRequest::url).ifPresent(url -> {
                assertThat(url.getRawAuthority()).isEqualTo(lines[1]);
                assertThat(url.getRawQuery()).isNull();
                assertThat(url.getRawFragment()).isNull();
            });
            OriginalRequest.of(asked, "", PUBLIC_URL)
                    .ifPresent(original -> assertThat(original.url() + "/").startsWith(PUBLIC_URL + "/"));
        });
    }
}

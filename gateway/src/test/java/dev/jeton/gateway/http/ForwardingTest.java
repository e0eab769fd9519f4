package dev.jeton.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.gateway.realm.MutualTls;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.realm.Subnet;
import dev.jeton.http.RawRequest;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForwardingTest {
    private static final Settings SETTINGS = new Settings(
            URI.create("https://auth.example"),
            Map.of(),
            Map.of(),
            Stream.of("10.0.0.0/8", "fd00::/8", "127.0.0.1")
                    .map(text -> Subnet.parse(text).orElseThrow())
                    .toList(),
            MutualTls.DIRECT,
            Set.of());

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            192.0.2.1 | 198.51.100.7                       | 192.0.2.1
            127.0.0.2 | 198.51.100.7                       | 127.0.0.2
            10.0.0.1  | ''                                 | 10.0.0.1
            10.0.0.1  | 203.0.113.9, 198.51.100.7          | 198.51.100.7
            10.0.0.1  | 203.0.113.9;198.51.100.7, 10.9.9.9 | 198.51.100.7
            10.0.0.1  | 198.51.100.7:4711                  | 198.51.100.7
            10.0.0.1  | ::ffff:198.51.100.7                | 198.51.100.7
            fd00::1   | [2001:DB8::1]:4711                 | 2001:db8::1
            10.0.0.1  | 198.51.100.7, localhost            | 10.0.0.1
            """)
    void callerIsTheLastAddressThatIsNoTrustedProxy(String peer, String headerLines, String caller) {
        RawRequest request = new RawRequest(
                Subnet.addressOf(peer).orElseThrow(),
                "GET",
                "/",
                "",
                name -> name.equals("X-Forwarded-For") ? List.of(headerLines.split(";")) : List.of(),
                new byte[0]);

        assertThat(Forwarding.caller(request, SETTINGS))
                .isEqualTo(Subnet.addressOf(caller).orElseThrow());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "localhost", "10.0.0.0/33", "10.0.0.0/", "10.0.0.0/-1", "10.0.0", "*"})
    void whatIsNoRangeIsRefused(String text) {
        assertThat(Subnet.parse(text)).isEmpty();
    }
}

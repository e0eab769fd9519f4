package dev.jeton.gateway.http.outbound;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EnvironmentProxyTest {
    @ParameterizedTest
    @CsvSource({
        "https://idp.example/keys, true",
        "https://notcorp.example/, true",
        "https://other.example/, true",
        "https://corp.example/, false",
        "https://login.CORP.example/, false",
        "https://other.example:8443/, false",
        "https://10.1.2.3/, false",
        "https://localhost/, false",
        "https://127.0.0.2/, false",
        "https://[::1]/, false"
    })
    void proxyIsForHttpsOutsideLoopbackAndTheExceptions(String url, boolean proxied) {
        EnvironmentProxy proxy = EnvironmentProxy.of(Map.of(
                        "https_proxy",
                        "proxy.example:3128",
                        "NO_PROXY",
                        ".corp.example, other.example:8443,10.0.0.0/8,"))
                .orElseThrow();

        assertThat(proxy.select(URI.create(url)))
                .containsExactly(
                        proxied
                                ? new Proxy(Proxy.Type.HTTP, InetSocketAddress.createUnresolved("proxy.example", 3128))
                                : Proxy.NO_PROXY);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "socks5://proxy:1080", "https://u:p@proxy", "http://proxy:99999"})
    void valueThatIsNoHttpProxyIsIgnored(String value) {
        assertThat(EnvironmentProxy.of(Map.of("HTTPS_PROXY", value))).isEmpty();
    }
}

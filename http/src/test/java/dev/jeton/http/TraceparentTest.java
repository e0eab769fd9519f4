package dev.jeton.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceparentTest {
    private static final String TRACE = "a1".repeat(16);
    private static final String PARENT = "b2".repeat(8);

    @ParameterizedTest
    @ValueSource(strings = {"00-T-P-01", " 00-T-P-01\t", "01-T-P-01", "cc-T-P-01-and-more"})
    void everyVersionIsReadAsTheFirst(String header) {
        assertThat(read(header)).contains(new Traceparent("00-" + TRACE + "-" + PARENT + "-01"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "ff-T-P-01",
                "00-T-P-01-more",
                "01-T-P-01more",
                "00-T-P",
                "00-T-P-0g",
                "00-P-T-01",
                "00-T-P-01,00-T-P-01",
                "00-00000000000000000000000000000000-P-01",
                "00-T-0000000000000000-01",
                "00-T-B2B2B2B2B2B2B2B2-01"
            })
    void malformedHeaderIsIgnored(String header) {
        assertThat(read(header)).isEmpty();
    }

    @Test
    void missingOrRepeatedHeaderIsIgnored() {
        assertThat(read()).isEmpty();
        assertThat(read("00-T-P-01", "00-T-P-00")).isEmpty();
    }

    private static Optional<Traceparent> read(String... headers) {
        List<String> values = Stream.of(headers)
                .map(header -> header.replace("T", TRACE).replace("P", PARENT))
                .toList();
        return Traceparent.of(
                new RawRequest(InetAddress.getLoopbackAddress(), "GET", "/", "", name -> values, new byte[0]));
    }
}

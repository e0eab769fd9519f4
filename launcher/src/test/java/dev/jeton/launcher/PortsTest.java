package dev.jeton.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.launcher.host.Ports;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PortsTest {
    @Test
    void portIsNotHandedOutTwiceThoughNothingListensOnItYet() {
        assertThat(Stream.generate(Ports::free).limit(1_000)).doesNotHaveDuplicates();
    }
}

package dev.jeton.gateway.oauth.feed;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.Seeds;
import dev.jeton.state.query.DenialLog;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.MethodSource;

class CursorFuzzTest {
    static Stream<Named<byte[]>> seeds() {
        return Seeds.of("1.-1y2p0ij32e8e8.0.zz", "1.zzzzzzzzzzzzz", "1.a<<.1>>");
    }

    @MethodSource("seeds")
    @FuzzTest
    void anyTextIsAPositionThatSurvivesWriting(byte[] input) throws Exception {
        Fuzzing.checkText(input, text -> {
            DenialLog.Position position = Cursor.parse(text);

            assertThat(position.offsets().stream().filter(offset -> offset < 0)).isEmpty();
            assertThat(Cursor.parse(Cursor.of(position))).isEqualTo(position);
        });
    }
}

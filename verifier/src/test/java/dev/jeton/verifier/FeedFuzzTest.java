package dev.jeton.verifier;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.jeton.fuzz.Fuzzing;
import dev.jeton.fuzz.Seeds;
import java.io.ByteArrayInputStream;
import java.text.ParseException;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.provider.MethodSource;

/** The revocation feed, from its bytes to the denylist. */
class FeedFuzzTest {
    private static final long EXPIRY = 1_800_003_600L;
    private static final String ID = "Q".repeat(22);
    private static final Verification.Valid REVOKED =
            new Verification.Valid(Map.of("jti", ID, "authGrantId", "A".repeat(24), "client_id", "app"));

    static Stream<Named<byte[]>> seeds() {
        String heartbeat =
                "event: heartbeat\nid: 1.a.0\ndata: {\"asOfMs\":1800000000000,\"forgottenUntil\":1799990000,\"withdrawnKeys\":[\"k\"]}\n\n";
        return Seeds.of(
                "event: snapshot\n\nevent: token\ndata: {\"id\":\"AAAAAAAAAAAAAAAAAAAAAA\",\"exp\":1800000600}\n\n"
                        + heartbeat,
                "event: grant\r\ndata: {\"id\":\"AAAAAAAAAAAAAAAAAAAAAAAA\",\"exp\":1800000600}\r\n\r\n: comment\n"
                        + heartbeat,
                "event: cutoff\ndata: {\"user\":\"alice\",\"untilMs\":5,\"exp\":1800000600,\"suspended\":true}\n\n"
                        + heartbeat,
                "event: cutoff\ndata: {\"client\":\"app\",\"untilMs\":5,\"exp\":9,\"forgotten\":false}\n\n"
                        + "event: heartbeat\ndata: {\"asOfMs\":1800000000000}\n\n",
                "event: token\ndata: {\"id\":<<[>>1<<]>>}\n\n");
    }

    @MethodSource("seeds")
    @FuzzTest
    void noStreamBringsARevokedTokenBack(byte[] input) throws Exception {
        Fuzzing.checkBytes(input, stream -> {
            long[] nanos = {0};
            Denylist denylist = new Denylist(new FeedTime(() -> 1_800_000_000_000L, () -> nanos[0]), () -> nanos[0]);
            denylist.apply("token", Map.of("id", ID, "exp", EXPIRY));
            EventStream events = new EventStream(new ByteArrayInputStream(stream));
            try {
                for (EventStream.Event event = events.next(); event != null; event = events.next()) {
                    // Time passes, so that heartbeats also clean the list.
                    nanos[0] += Duration.ofSeconds(40).toNanos();
                    denylist.apply(event.name(), event.data());
                }
            } catch (ParseException refused) {
                // The feed connects again, with the list as it is.
            }
            if (denylist.remembers(EXPIRY)) {
                assertThat(denylist.check(REVOKED)).contains(Verification.Reason.REVOKED);
            }
        });
    }
}

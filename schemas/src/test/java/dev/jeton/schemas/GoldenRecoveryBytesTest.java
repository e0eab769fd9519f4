package dev.jeton.schemas;

import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import dev.jeton.schemas.internal.Deployment;
import dev.jeton.schemas.internal.Entry;
import dev.jeton.schemas.internal.KeyMaterial;
import dev.jeton.schemas.internal.Presence;
import dev.jeton.schemas.internal.Redeem;
import dev.jeton.schemas.internal.Roster;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.Suspension;
import dev.jeton.schemas.internal.SweepTime;
import dev.jeton.schemas.internal.Tick;
import dev.jeton.schemas.internal.TopicIds;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** As {@link GoldenBytesTest}, for what guards against wrong clocks, lost topics and slips in the configuration. */
class GoldenRecoveryBytesTest {
    static Stream<Arguments> messages() {
        Suspension.Builder suspension = Suspension.newBuilder()
                .setUser("u")
                .setCredential(ByteString.copyFromUtf8("c"))
                .setSinceMs(7);
        TopicIds.Builder topics = TopicIds.newBuilder()
                .putIds("t", "i")
                .setRepairs(1)
                .setSinceFounding(true)
                .setEventsComplete(true);
        return Stream.of(
                arguments("2007", Tick.newBuilder().setSweepUntilMs(7)),
                arguments("3001", Redeem.newBuilder().setConfirmsReuse(true)),
                arguments("1807", Entry.newBuilder().setAsOfMs(7)),
                arguments("980107", Stored.newBuilder().setForgottenUntilMs(7)),
                arguments(
                        "1a0408071008",
                        Stored.newBuilder()
                                .setSweep(SweepTime.newBuilder().setCurrentMs(7).setFurthestMs(8))),
                arguments(
                        "2a102a0e0a060a0174120169100118012001",
                        KeyMaterial.newBuilder().setBid(Deployment.newBuilder().setTopics(topics))),
                arguments(
                        "30073a0163" + "42080a01751a01632007" + "4a080100000000000000" + "5002",
                        Roster.newBuilder()
                                .setGraceMs(7)
                                .setCredentials(ByteString.copyFromUtf8("c"))
                                .addSuspensions(suspension)
                                .addReplaced(1)
                                .setRevision(2)),
                arguments(
                        "0801220c0a0172110100000000000000",
                        Presence.newBuilder().setVersion(1).putRosters("r", 1)));
    }

    @ParameterizedTest
    @MethodSource("messages")
    void storedBytesKeepTheirMeaning(String hex, Message.Builder message) throws Exception {
        new GoldenBytesTest().storedBytesKeepTheirMeaning(hex, message.build());
    }
}

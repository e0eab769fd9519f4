package dev.jeton.example.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.Topics;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.GrantRevoked;
import dev.jeton.schemas.events.Heartbeat;
import dev.jeton.schemas.events.Issued;
import dev.jeton.schemas.events.Redeemed;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.Test;

class EventReportTest {
    private static final Instant NOON = Instant.parse("2027-01-01T12:00:00Z");
    private static final Token ACCESS =
            Token.newBuilder().setKind(TokenKind.ACCESS_TOKEN).build();
    private static final Token REFRESH =
            Token.newBuilder().setKind(TokenKind.REFRESH_TOKEN).build();

    @Test
    void countsAccessTokensAndReuseByClientAndMinute() {
        List<String> lines = new ArrayList<>();
        try (TopologyTestDriver driver = new TopologyTestDriver(EventReport.topology(lines::add))) {
            TestInputTopic<byte[], byte[]> events =
                    driver.createInputTopic(Topics.EVENTS, new ByteArraySerializer(), new ByteArraySerializer());
            BiConsumer<Integer, Event.Builder> at = (second, event) ->
                    events.pipeInput(new byte[0], event.build().toByteArray(), NOON.plusSeconds(second));

            at.accept(
                    1, of("app").setIssued(Issued.newBuilder().addTokens(ACCESS).addTokens(REFRESH)));
            at.accept(2, of("app").setRedeemed(Redeemed.newBuilder().addTokens(ACCESS)));
            at.accept(3, Event.newBuilder().setHeartbeat(Heartbeat.getDefaultInstance()));
            at.accept(4, of("app").setCause(Cause.ADMINISTRATOR).setGrantRevoked(GrantRevoked.getDefaultInstance()));
            at.accept(5, of("web").setCause(Cause.REUSE).setGrantRevoked(GrantRevoked.getDefaultInstance()));
            at.accept(61, of("app").setIssued(Issued.newBuilder().addTokens(ACCESS)));
        }

        assertThat(lines)
                .containsExactly(
                        "2027-01-01T12:00:00Z alpha/app issued 1",
                        "2027-01-01T12:00:00Z alpha/app issued 2",
                        "2027-01-01T12:00:00Z alpha/web reuse 1",
                        "2027-01-01T12:01:00Z alpha/app issued 1");
    }

    private static Event.Builder of(String client) {
        return Event.newBuilder().setGrant(Grant.newBuilder().setRealm("alpha").setClientId(client));
    }
}

package dev.jeton.gateway;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.token.format.Minter;
import dev.jeton.gateway.token.log.Commands;
import dev.jeton.gateway.token.region.HomeRegionLog;
import dev.jeton.gateway.token.region.Regions;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Issued;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.events.UseWithdrawn;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Redeem;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.id.Route;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two gateways of one region spend a code of another. */
class HomeRegionLogTest {
    private static final long NOW = 1_800_000_000_000L;
    private static final Deadline DEADLINE = new Deadline(Long.MAX_VALUE);

    private final MemoryTokenService home = new MemoryTokenService();
    private final MemoryTokenService local = new MemoryTokenService();
    private final Regions.Log connected =
            new HomeRegionLog(local, (command, deadline) -> home.submit(Route.toPartition(0), command, deadline));
    private final Regions.Log cutOff =
            new HomeRegionLog(local, (command, deadline) -> failedFuture(new UnavailableException("no link")));
    private final Commands commands = new Commands("eu");
    private final Grant grant = Grant.newBuilder()
            .setId(GrantId.create(Route.toPartition(0), NOW, new byte[GrantId.RANDOM_BYTES])
                    .bytes())
            .setRealm("alpha")
            .setClientId("app")
            .setUser("alice")
            .build();
    private final Token code = Minter.stored(TokenKind.AUTHORIZATION_CODE, NOW, Duration.ofMinutes(2))
            .setId(ByteString.copyFrom(new byte[TokenId.BYTES]))
            .build();
    private final LogRecord first = redemption(List.of());

    @BeforeEach
    void spendTheCode() {
        home.submit(
                        Route.toPartition(0),
                        commands.about(grant, NOW)
                                .setIssue(Issued.newBuilder().addTokens(code))
                                .build(),
                        DEADLINE)
                .join();
        assertThat(statusOf(first)).isEqualTo(Status.OK);
    }

    @Test
    void retryIsNoReuseWhileTheWithdrawalCannotGetThrough() {
        LogRecord withdrawal = commands.about(grant, NOW)
                .setWithdraw(UseWithdrawn.newBuilder().setSpent(code).setUseId(first.getRequestId()))
                .build();
        assertThat(cutOff.append(withdrawal, DEADLINE)).isCompletedExceptionally();
        LogRecord retry = redemption(List.of(first.getRequestId()));

        assertThat(statusOf(retry)).as("too early to tell").isEqualTo(Status.SPENT);
        connected.append(withdrawal, DEADLINE).join();
        assertThat(statusOf(retry)).isEqualTo(Status.OK);
    }

    @Test
    void withoutAWithdrawalItIs() {
        assertThat(statusOf(redemption(List.of(first.getRequestId())))).isEqualTo(Status.REUSED);
    }

    private Status statusOf(LogRecord command) {
        return connected.submit(command, DEADLINE).join().getStatus();
    }

    private LogRecord redemption(List<ByteString> waitedFor) {
        return commands.about(grant, NOW)
                .setRedeem(Redeem.newBuilder()
                        .setPresented(code.getId())
                        .setClientId("app")
                        .setConfirmsReuse(true)
                        .addAllSettledUses(waitedFor))
                .build();
    }
}

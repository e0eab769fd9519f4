package dev.jeton.http;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.util.concurrent.DefaultEventExecutor;
import io.netty.util.concurrent.EventExecutor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class EventLoopPassTest {
    private final EventExecutor loop = new DefaultEventExecutor();
    private final List<String> steps = new ArrayList<>();

    @AfterEach
    void stop() {
        loop.shutdownGracefully(0, 1, SECONDS).syncUninterruptibly();
    }

    @Test
    void workWaitsForTheEndOfEachPass() {
        pass(2);
        pass(1);

        assertThat(steps).containsExactly("read", "read", "write", "write", "read", "write");
    }

    @Test
    void nothingWaitsOutsideAPass() {
        pass(1);

        assertThat(CompletableFuture.supplyAsync(() -> EventLoopPass.whenOver().isDone(), loop)
                        .join())
                .as("on the loop")
                .isTrue();
        assertThat(EventLoopPass.mustShed(loop)).isFalse();
        assertThat(EventLoopPass.whenOver()).as("on another thread").isDone();
    }

    private void pass(int requests) {
        CompletableFuture.supplyAsync(
                        () -> {
                            CompletableFuture<?>[] writes = new CompletableFuture<?>[requests];
                            for (int i = 0; i < requests; i++) {
                                EventLoopPass.mustShed(loop);
                                steps.add("read");
                                writes[i] = EventLoopPass.whenOver().thenRun(() -> steps.add("write"));
                            }
                            return CompletableFuture.allOf(writes);
                        },
                        loop)
                .thenCompose(written -> written)
                .orTimeout(10, SECONDS)
                .join();
    }
}

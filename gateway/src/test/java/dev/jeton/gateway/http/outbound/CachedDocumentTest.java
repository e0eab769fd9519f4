package dev.jeton.gateway.http.outbound;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class CachedDocumentTest {
    private static final Map<String, Object> GOOD = Map.of("keys", 1);

    private Duration now = Duration.ZERO;
    private int fetches;
    private CompletableFuture<Map<String, Object>> answer = completedFuture(GOOD);
    private final CachedDocument document = new CachedDocument(
            () -> {
                fetches++;
                return answer;
            },
            () -> now.toNanos());

    @Test
    void goodCopyOutlastsItsServerByAnHour() {
        assertThat(document.current()).isCompletedWithValue(GOOD);
        answer = failedFuture(new IOException("down"));
        now = Duration.ofSeconds(10);

        assertThat(document.recent()).isCompletedExceptionally();
        assertThat(document.current()).isCompletedWithValue(GOOD);
        now = Duration.ofMinutes(64);
        assertThat(document.current()).isCompletedWithValue(GOOD);
        now = Duration.ofMinutes(66);
        assertThat(document.current()).isCompletedExceptionally();
    }

    @Test
    void nobodyWithAGoodKeyWaitsForAStrangersFetch() {
        document.current().join();
        answer = new CompletableFuture<>();
        now = Duration.ofSeconds(10);

        assertThat(List.of(document.recent(), document.recent())).noneMatch(CompletableFuture::isDone);
        assertThat(document.current()).isCompletedWithValue(GOOD);
        assertThat(fetches).isEqualTo(2);
    }

    @Test
    void oldCopyIsReplacedOnceTheServerAnswers() {
        document.current().join();
        answer = completedFuture(Map.of());
        now = Duration.ofMinutes(5);

        assertThat(document.current()).isCompletedWithValue(Map.of());
    }
}

package dev.jeton.gateway.token.log;

import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.SweepTime;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.RegionTime;
import dev.jeton.state.query.TokenService;
import java.time.Duration;
import java.util.Optional;

/** The {@link RegionTime}, as the first partition has it. */
public record SweptTime(TokenService service) implements RegionTime {
    private static final Duration TIME_LIMIT = Duration.ofSeconds(1);

    @Override
    public Optional<SweepTime> read() {
        return service.survey(0, TokenService.STATUS_ONLY, new Deadline(System.nanoTime() + TIME_LIMIT.toNanos()))
                .thenApply(
                        report -> Optional.of(report).filter(Report::hasSweep).map(Report::getSweep))
                .exceptionally(unavailable -> Optional.empty())
                .join();
    }
}

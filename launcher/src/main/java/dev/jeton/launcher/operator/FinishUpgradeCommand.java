package dev.jeton.launcher.operator;

import dev.jeton.gateway.config.text.Problem;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.token.log.Commands;
import dev.jeton.launcher.host.DataFolder;
import dev.jeton.processor.clock.SteadyClock;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Report;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.TokenService;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code jeton finish-upgrade}. It is a command of its own, since there is no way back. */
@Command(
        name = "finish-upgrade",
        description = "Store new tokens in this release's format, which release one cannot read.")
public final class FinishUpgradeCommand implements Runnable {
    @Mixin
    private RegionOptions region = new RegionOptions();

    @Override
    public void run() {
        if (region.isDefault()) {
            throw new Problem("This cannot be undone, so name the region with --data-dir or --kafka.");
        }
        region.with(reached -> {
            KeyRing keys = reached.keys();
            TokenService tokens = reached.tokens(keys);
            List<Report> reports = tokens.surveyAll(TokenService.STATUS_ONLY, Region.deadline())
                    .join();
            // An owner of release one reports no format. One that only holds standbys shows in the group.
            if (reports.stream().anyMatch(report -> report.getStoreFormat() == 0)
                    || reached.kafka().cluster().processorIds().contains(Optional.<String>empty())) {
                throw new Problem("A processor still runs release one; upgrade it, and run this again.");
            }
            List<Integer> older = IntStream.range(0, reports.size())
                    .filter(partition -> reports.get(partition).getStoreFormat() < Format.STORE_VERSION)
                    .boxed()
                    .toList();
            if (region.isEmbedded()) {
                DataFolder.raiseFormatOf(region.dataDir());
            }
            Commands commands = new Commands(keys.region());
            for (int partition : older) {
                LogRecord raise = commands.start(SteadyClock.SYSTEM.millis())
                        .setRaiseStoreFormat(Format.STORE_VERSION)
                        .build();
                tokens.submit(Route.toPartition(partition), raise, Region.deadline())
                        .join();
            }
            System.out.println("The region '" + keys.region() + "' " + (older.isEmpty() ? "already" : "now")
                    + " stores new tokens in format " + Format.STORE_VERSION + ".");
        });
    }
}

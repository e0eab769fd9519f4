package dev.jeton.launcher.operator;

import dev.jeton.gateway.token.log.Initiator;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code jeton revoke}. */
@Command(name = "revoke", description = "End a grant, or all of a user's, a client's or a realm's.")
public final class RevokeCommand implements Runnable {
    @Mixin
    private TargetOptions options = new TargetOptions();

    @Option(names = "--all", description = "Every grant and login of the realm.")
    private boolean all;

    @Override
    public void run() {
        options.with(all, "--subject, --client, --grant and --all", (grants, target) -> {
            Map<String, Object> done = grants.revoke(target, Initiator.administrator(Region.actor()), Region.deadline())
                    .join();
            options.print(List.copyOf(done.keySet()), List.of(done));
            if (done.containsValue(false)) {
                System.err.println("No grant matched. Check the name, and its letter case.");
            }
        });
    }
}

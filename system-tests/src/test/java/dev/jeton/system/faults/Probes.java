package dev.jeton.system.faults;

import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.Answer;
import dev.jeton.system.support.App;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Tells when a fault has healed, by asking as a client would. */
final class Probes {
    private final List<Region> regions;
    private final Supervisor supervisor;
    private final Map<Region, Collection<String>> references = new HashMap<>();

    Probes(List<Region> regions, Supervisor supervisor) {
        this.regions = regions;
        this.supervisor = supervisor;
        regions.forEach(region -> references.put(region, tokenPerPartition(region, "server", token -> token)));
    }

    /** Waits until every partition has answered a read and taken a write, through each gateway in service. */
    void awaitService(Region region) {
        for (Node gateway : region.inService()) {
            App app = new App(gateway, "server", "app");
            for (String reference : references.get(region)) {
                // A miss is answered only after a tick has gone through the log.
                String unknown = reference.substring(0, 4) + "A".repeat(23);
                supervisor.await(
                        "service at " + gateway.folder().getFileName(),
                        () -> app.introspect(reference).status() == 200
                                && app.introspect(unknown).status() == 200);
            }
        }
    }

    void awaitHealth(Node node) {
        supervisor.await(
                node.folder().getFileName() + " to be ready",
                () -> Answer.get(node.url() + "/health/ready").status() == 200);
    }

    /**
     * Waits until each region has merged all that the others have answered so far. It revokes a JWT in each partition,
     * whose facts are mirrored in order, and waits for the other regions to refuse it.
     */
    Operation awaitConvergence() {
        long start = System.nanoTime();
        List<Runnable> waits = new ArrayList<>();
        for (Region source : regions) {
            App home = new App(source.anyGateway(), "signed", "app");
            for (String jwt : tokenPerPartition(source, "signed", Probes::grantIdOf)) {
                supervisor.await(
                        "a revocation in " + source.name(),
                        () -> home.revoke(jwt).status() == 200);
                regions.forEach(target -> waits.add(() -> awaitInactive(target, jwt)));
            }
        }
        waits.forEach(Runnable::run);
        return Operation.convergence(start, System.nanoTime());
    }

    /** Waits until each region has the others' keys, without which it cannot check their JWTs. */
    void awaitKeys() {
        for (Region source : regions) {
            String jwt = new App(source.anyGateway(), "signed", "app").token();
            regions.stream()
                    .flatMap(region -> region.gateways().stream())
                    .forEach(gateway -> supervisor.await(
                            "the keys of " + source.name(),
                            () -> says(new App(gateway, "signed", "app").introspect(jwt), true)));
        }
    }

    /** Whether this introspection was answered, and with that verdict. */
    static boolean says(Answer introspection, boolean active) {
        return introspection.status() == 200
                && introspection.json().get("active").equals(active);
    }

    private void awaitInactive(Region region, String jwt) {
        App app = new App(region.anyGateway(), "signed", "app");
        supervisor.await("a revocation to reach " + region.name(), () -> says(app.introspect(jwt), false));
    }

    /** @param routeOf gives a token's reference or grant id, whose third byte ends its slot */
    private Collection<String> tokenPerPartition(Region region, String realm, UnaryOperator<String> routeOf) {
        App app = new App(region.anyGateway(), realm, "app");
        Map<Integer, String> byPartition = new HashMap<>();
        supervisor.await("a token in each partition of " + region.name(), () -> {
            while (byPartition.size() < region.partitions()) {
                Answer answer = app.send(new ClientCredentialsGrant());
                if (answer.status() == 503) {
                    return false;
                }
                String token = answer.tokens().access();
                byte slot = Base64.getUrlDecoder().decode(routeOf.apply(token))[2];
                byPartition.put(Math.floorMod(slot, region.partitions()), token);
            }
            return true;
        });
        return byPartition.values();
    }

    private static String grantIdOf(String jwt) {
        try {
            return SignedJWT.parse(jwt).getJWTClaimsSet().getStringClaim("authGrantId");
        } catch (ParseException e) {
            throw new AssertionError("Not a JWT: " + jwt, e);
        }
    }
}

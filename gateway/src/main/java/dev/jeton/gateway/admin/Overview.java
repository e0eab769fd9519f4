package dev.jeton.gateway.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.jeton.gateway.http.Request;
import dev.jeton.gateway.keys.KeyAdmin;
import dev.jeton.gateway.keys.KeyRing;
import dev.jeton.gateway.keys.MirroredRegions;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.schemas.internal.Peer;
import dev.jeton.schemas.internal.Report;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What an administrator can see of the deployment itself. */
public record Overview(TokenService service, KeyRing ring) {
    public CompletableFuture<Map<String, Object>> caller(Administrators.Administrator caller, Request request) {
        return completedFuture(Map.of(
                "actor", caller.name(),
                "region", ring.region(),
                "realms",
                        request.settings().realms().keySet().stream()
                                .filter(caller::administers)
                                .toList()));
    }

    public CompletableFuture<Map<String, Object>> keys(Administrators.Administrator caller, Request request) {
        return completedFuture(Map.of(
                "keys",
                new KeyAdmin(ring, request::nowMs)
                        .list().stream()
                                .filter(key ->
                                        key.realm().equals(request.realm().name()))
                                .map(KeyAdmin.Listing::toJson)
                                .toList()));
    }

    /** A partition without an owner is listed as such, since that is when an operator looks. */
    public CompletableFuture<Map<String, Object>> nodes(Administrators.Administrator caller, Request request) {
        Deadline soon = new Deadline(System.nanoTime() + SECONDS.toNanos(1));
        return service.statuses(soon).thenApply(statuses -> {
            List<Report> reports = statuses.stream()
                    .map(status -> status.orElse(Report.getDefaultInstance()))
                    .toList();
            Map<String, List<Integer>> byNode = IntStream.range(0, reports.size())
                    .filter(partition -> isServed(reports.get(partition)))
                    .boxed()
                    .collect(Collectors.groupingBy(
                            partition -> reports.get(partition).getNode(), TreeMap::new, Collectors.toList()));
            List<Integer> unserved = IntStream.range(0, reports.size())
                    .filter(partition -> !isServed(reports.get(partition)))
                    .boxed()
                    .toList();
            return Map.of(
                    "nodes",
                            byNode.entrySet().stream()
                                    .map(node -> Map.of("address", node.getKey(), "partitions", node.getValue()))
                                    .toList(),
                    "unserved", unserved,
                    "regions", regions(reports, request));
        });
    }

    private static boolean isServed(Report report) {
        return !report.getNode().isEmpty();
    }

    private List<Map<String, Object>> regions(List<Report> reports, Request request) {
        Map<String, Long> asOfMs = reports.stream()
                .flatMap(report -> report.getPeersList().stream())
                .collect(Collectors.toMap(Peer::getRegion, Peer::getAsOfMs, Math::min));
        MirroredRegions mirrored = ring.regions();
        Map<String, Settings.Region> configured = request.settings().regions();
        Stream<String> others = configured.keySet().stream().filter(name -> !name.equals(ring.region()));
        return Stream.concat(others, Stream.concat(asOfMs.keySet().stream(), mirrored.names()))
                .distinct()
                .sorted()
                .map(name -> {
                    Map<String, Object> json = new LinkedHashMap<>();
                    json.put("name", name);
                    json.put(
                            "retired",
                            configured.containsKey(name) && configured.get(name).retired());
                    Optional.ofNullable(asOfMs.get(name))
                            .ifPresent(ms -> json.put("lagMs", Math.max(0, request.nowMs() - ms)));
                    Optional.ofNullable(mirrored.ignored().get(name))
                            .ifPresent(problem -> json.put("problem", problem));
                    return json;
                })
                .toList();
    }
}

package dev.jeton.gateway.admin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.jeton.gateway.token.log.Commands;
import dev.jeton.gateway.token.log.CutOffs;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.gateway.token.log.GrantSearch;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.gateway.token.log.TokenLog;
import dev.jeton.http.ErrorCode;
import dev.jeton.schemas.events.Token;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.GrantReport;
import dev.jeton.schemas.internal.Holder;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.TokenService;
import dev.jeton.state.store.Retention;
import java.time.Clock;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Finds and ends grants, in whichever partitions they are. Its answers are the admin API's JSON. */
public final class Grants {
    public static final int MAX_PAGE = 500;

    private static final int HISTORY = 100;

    /** The cursor is empty on the last page. */
    public record Page(List<Map<String, Object>> grants, Optional<String> cursor) {}

    /** A grant and its history, oldest first. */
    public record Detail(Map<String, Object> grant, List<Map<String, Object>> history) {
        public Map<String, Object> toJson() {
            Map<String, Object> json = new LinkedHashMap<>(grant);
            json.put("history", history);
            return json;
        }
    }

    private final TokenService service;
    private final TokenLog tokenLog;
    private final CutOffs cutOffs;
    private final Clock clock;

    public Grants(String region, TokenService service, Clock clock) {
        Commands commands = new Commands(region);
        this.service = service;
        this.tokenLog = new TokenLog(commands, service);
        this.cutOffs = new CutOffs(commands, service, clock);
        this.clock = clock;
    }

    /**
     * Lists a holder's grants, newest first. Each partition gives its next few, and the page is the newest of those.
     */
    public CompletableFuture<Page> list(Selector holder, int limit, Optional<String> cursor, Deadline deadline) {
        Holder.Builder whose = holder.holder();
        cursor.ifPresent(text -> whose.setAfter(parse(text, "cursor").bytes()));
        Survey survey = Survey.newBuilder()
                .setTimeMs(clock.millis())
                .setLimit(limit + 1)
                .setGrantsOf(whose)
                .build();
        return service.surveyAll(survey, deadline).thenApply(reports -> {
            List<GrantReport> found = reports.stream()
                    .flatMap(report -> report.getGrantsList().stream())
                    .sorted(Comparator.comparing(Grants::idOf, GrantId.NEWEST_FIRST))
                    .toList();
            return new Page(
                    found.stream().limit(limit).map(Grants::describe).toList(),
                    found.size() > limit
                            ? Optional.of(idOf(found.get(limit - 1)).toString())
                            : Optional.empty());
        });
    }

    public CompletableFuture<Detail> show(String realm, String grantId, Deadline deadline) {
        return find(realm, grantId, deadline)
                .thenApply(report -> new Detail(
                        describe(report),
                        report.getHistoryList().stream()
                                .map(fact -> fact.hasCutOff()
                                        ? fact
                                        : fact.toBuilder()
                                                .setGrant(report.getEntry().getGrant())
                                                .build())
                                .map(EventJson::of)
                                .toList()));
    }

    /**
     * Completes once no node of the region accepts the tokens. {@code matched} tells a misspelt name from a real one.
     */
    public CompletableFuture<Map<String, Object>> revoke(Selector target, Initiator initiator, Deadline deadline) {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("realm", target.realm());
        json.put(target.kind().member, target.kind() == Selector.Kind.ALL ? true : target.name());
        initiator.actor().ifPresent(actor -> json.put("actor", actor));
        json.put("matched", true);
        if (target.kind() == Selector.Kind.GRANT) {
            return find(target.realm(), target.name(), deadline)
                    .thenCompose(
                            found -> tokenLog.revoke(found.getEntry().getGrant(), initiator, clock.millis(), deadline))
                    .thenApply(verdict -> json);
        }

        CompletableFuture<Boolean> matched = target.kind() == Selector.Kind.ALL
                ? completedFuture(true)
                : list(target, 1, Optional.empty(), deadline)
                        .thenApply(page -> !page.grants().isEmpty());
        return matched.thenCompose(any -> cutOffs.cut(target.cutOff(), initiator, deadline)
                .thenApply(cutOff -> {
                    json.put("matched", any);
                    json.put("until", EventJson.time(cutOff.getUntilMs()));
                    return json;
                }));
    }

    private CompletableFuture<GrantReport> find(String realm, String grantId, Deadline deadline) {
        return new GrantSearch(service)
                .withHistory(parse(grantId, "grantId"), HISTORY, clock.millis(), deadline)
                .thenApply(report -> report.filter(
                                found -> found.getEntry().getGrant().getRealm().equals(realm))
                        .orElseThrow(() -> ErrorCode.NOT_FOUND.because(
                                "unknown_grant", "The realm has no such grant. Its tokens may all have expired.")));
    }

    private static GrantId parse(String text, String name) {
        return GrantId.parse(Base64Url.respell(text))
                .orElseThrow(() -> ErrorCode.INVALID_REQUEST.because(
                        "malformed_grant_id", "The " + name + " is not one that Jeton has given out."));
    }

    private static GrantId idOf(GrantReport report) {
        return GrantId.of(report.getEntry().getGrant());
    }

    private static Map<String, Object> describe(GrantReport report) {
        GrantEntry entry = report.getEntry();
        Token first = entry.getOrigin().getIssued().getTokensList().stream()
                .findFirst()
                .orElse(Token.getDefaultInstance());
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("grantId", idOf(report).toString());
        json.put("realm", entry.getGrant().getRealm());
        json.put("clientId", entry.getGrant().getClientId());
        json.put("subject", entry.getGrant().getUser());
        json.put("began", first.getGrantType().isEmpty() ? EventJson.word(first.getKind()) : first.getGrantType());
        json.put("scopes", first.getScopesList());
        json.put("created", EventJson.time(idOf(report).createdAtMs()));
        json.put("expires", EventJson.expiry(Retention.endOf(entry.getMaxExpiry())));
        json.put(
                "status",
                switch (report.getStatus()) {
                    case OK -> "active";
                    case EXPIRED -> "expired";
                    default -> "revoked";
                });
        json.values().removeAll(List.of("", EventJson.word(TokenKind.TOKEN_KIND_UNSPECIFIED)));
        return json;
    }
}

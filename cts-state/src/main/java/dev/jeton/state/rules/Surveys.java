package dev.jeton.state.rules;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.GrantReport;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.TokenView;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Answers operators' questions about a partition. */
public final class Surveys {
    private Surveys() {}

    public static Report answer(Survey survey, TokenView tokens) {
        Report.Builder report = Report.newBuilder();
        switch (survey.getSubjectCase()) {
            case GRANTS_OF ->
                tokens.browse().grantsOf(survey.getGrantsOf(), survey.getLimit()).stream()
                        .flatMap(id -> describe(id, survey, tokens).stream())
                        .forEach(report::addGrants);
            case GRANT_ID ->
                describe(new GrantId(survey.getGrantId()), survey, tokens)
                        .ifPresent(grant -> report.addGrants(
                                grant.addAllHistory(historyOf(grant.getEntry(), survey.getLimit(), tokens))));
            case SCAN ->
                report.mergeFrom(tokens.browse()
                        .scan(survey.getScan(), survey.getLimit())
                        .build());
            case UNCOVERED ->
                report.setNext(tokens.browse()
                        .uncovered(
                                survey.getUncovered(),
                                survey.getLimit(),
                                id -> describe(id, survey, tokens).ifPresent(report::addGrants)));
            case SUBJECT_NOT_SET -> report.addAllPeers(tokens.peers()).setSweep(tokens.sweepTime());
        }
        return report.build();
    }

    private static Optional<GrantReport.Builder> describe(GrantId id, Survey survey, TokenView tokens) {
        return Optional.ofNullable(tokens.grant(id))
                .map(entry -> GrantReport.newBuilder()
                        .setEntry(entry)
                        .setStatus(statusOf(entry, survey.getTimeMs(), tokens)));
    }

    private static Status statusOf(GrantEntry entry, long timeMs, TokenView tokens) {
        if (Retention.endOf(entry.getReach()) <= timeMs) {
            return Status.EXPIRED;
        }
        return History.loneTokenOf(entry.getOrigin())
                .map(token -> tokens.denial(entry.getGrant(), token, TokenKind.ACCESS_TOKEN))
                .orElseGet(() -> tokens.denial(entry.getGrant()));
    }

    private static List<Event> historyOf(GrantEntry entry, int limit, TokenView tokens) {
        Stream<Event> origin = entry.hasOrigin() ? Stream.of(entry.getOrigin()) : Stream.empty();
        return Stream.concat(origin, tokens.browse().historyOf(entry.getGrant(), limit))
                .sorted(Comparator.comparingLong(Event::getTimeMs))
                .toList();
    }
}

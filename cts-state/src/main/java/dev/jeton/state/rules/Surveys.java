package dev.jeton.state.rules;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.GrantEntry;
import dev.jeton.schemas.internal.GrantReport;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.state.id.GrantId;
import dev.jeton.state.store.Origins;
import dev.jeton.state.store.Retention;
import dev.jeton.state.store.TokenView;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Answers operators' queries about a partition: a holder's grants, one grant's history, or a page of an export. */
public final class Surveys {
    private Surveys() {}

    public static Report answer(Survey survey, TokenView view) {
        Report.Builder report = Report.newBuilder();
        switch (survey.getSubjectCase()) {
            case GRANTS_OF ->
                view.ranges().grantsOf(survey.getGrantsOf(), survey.getLimit()).stream()
                        .flatMap(id -> describe(id, survey, view).stream())
                        .forEach(report::addGrants);
            case GRANT_ID ->
                describe(new GrantId(survey.getGrantId()), survey, view)
                        .ifPresent(grant -> report.addGrants(
                                grant.addAllHistory(historyOf(grant.getEntry(), survey.getLimit(), view))));
            case SCAN ->
                report.mergeFrom(
                        view.ranges().scan(survey.getScan(), survey.getLimit()).build());
            case UNCOVERED ->
                view.ranges()
                        .grantsAfterCutOff(
                                survey.getUncovered(),
                                survey.getLimit(),
                                id -> describe(id, survey, view).ifPresent(report::addGrants))
                        .ifPresent(report::setNext);
            case SUBJECT_NOT_SET ->
                report.addAllPeers(view.peers()).setSweep(view.sweepTime()).setStoreFormat(view.storeFormat());
        }
        return report.build();
    }

    private static Optional<GrantReport.Builder> describe(GrantId id, Survey survey, TokenView view) {
        return view.grant(id)
                .map(entry ->
                        GrantReport.newBuilder().setEntry(entry).setStatus(statusOf(entry, survey.getTimeMs(), view)));
    }

    private static Status statusOf(GrantEntry entry, long timeMs, TokenView view) {
        if (Retention.endOf(entry.getMaxExpiry()) <= timeMs) {
            return Status.EXPIRED;
        }
        return Origins.soleAccessTokenOf(entry.getOrigin())
                .map(token -> view.denial(entry.getGrant(), token, TokenKind.ACCESS_TOKEN))
                .orElseGet(() -> view.denial(entry.getGrant()));
    }

    private static List<Event> historyOf(GrantEntry entry, int limit, TokenView view) {
        Stream<Event> origin = entry.hasOrigin() ? Stream.of(entry.getOrigin()) : Stream.empty();
        return Stream.concat(origin, view.ranges().historyOf(entry.getGrant(), limit))
                .sorted(Comparator.comparingLong(Event::getTimeMs))
                .toList();
    }
}

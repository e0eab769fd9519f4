package dev.jeton.gateway.token.delivery;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import dev.jeton.gateway.crypto.FastHash;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.gateway.realm.Settings;
import dev.jeton.gateway.token.log.EventJson;
import dev.jeton.gateway.token.log.GrantSearch;
import dev.jeton.gateway.token.log.Initiator;
import dev.jeton.schemas.events.Cause;
import dev.jeton.schemas.events.ClientChanged;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.internal.Delivery;
import dev.jeton.schemas.internal.SessionEnd;
import dev.jeton.state.id.Base64Url;
import dev.jeton.state.id.TokenId;
import dev.jeton.state.query.DeliveryLog;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns revocations into deliveries, one for each receiver that must hear of them. One thread calls it. */
final class Fanout {
    /** The causes that end no session: the app has asked for it itself, or has never got the tokens. */
    private static final Set<Cause> SILENT = Set.of(Cause.CLIENT_REQUEST, Cause.UNDELIVERED);

    private static final int FACTS_AT_ONCE = 32;
    private static final Logger LOG = LoggerFactory.getLogger(Fanout.class);

    private final Outbox outbox;
    private final Supplier<Settings> settings;
    private final String region;
    private final GrantSearch search;
    private final SecurityEvents events;
    private final Outcomes outcomes;

    Fanout(
            Outbox outbox,
            Supplier<Settings> settings,
            String region,
            GrantSearch search,
            SecurityEvents events,
            Outcomes outcomes) {
        this.outbox = outbox;
        this.settings = settings;
        this.region = region;
        this.search = search;
        this.events = events;
        this.outcomes = outcomes;
    }

    /** Blocks until the deliveries are durable. */
    void handle(List<DeliveryLog.Fact> facts, LongSupplier nowMs) {
        List<DeliveryLog.Fact> telling = facts.stream()
                .filter(fact -> endsSessions(fact.event()) || removesClient(fact.event()))
                .toList();
        if (telling.isEmpty()) {
            return;
        }
        long createdAtMs = nowMs.getAsLong();
        outbox.catchUp(Outbox.deadline()).join();
        for (int from = 0; from < telling.size(); from += FACTS_AT_ONCE) {
            CompletableFuture.allOf(telling.stream()
                            .skip(from)
                            .limit(FACTS_AT_ONCE)
                            .map(fact -> handle(
                                    fact.event(),
                                    Delivery.newBuilder()
                                            .setPartition(fact.partition())
                                            .setCreatedAtMs(createdAtMs)
                                            .build()))
                            .toArray(CompletableFuture<?>[]::new))
                    .join();
        }
    }

    private static boolean endsSessions(Event fact) {
        return fact.hasCutOff()
                || (fact.hasGrantRevoked() && !SILENT.contains(fact.getCause()) && !Initiator.NEW_LOGIN.isBehind(fact));
    }

    private static boolean removesClient(Event fact) {
        return fact.getClientChanged().getKindsList().contains(ClientChanged.Kind.DELETED)
                || (fact.getCutOff().hasClientId() && fact.getCause() == Cause.CONFIGURATION);
    }

    private CompletableFuture<?> handle(Event fact, Delivery blank) {
        Realm realm = settings.get().realms().get(EventJson.realmOf(fact));
        return removeStreamIfItsClientIsGone(fact)
                .thenCompose(removed -> realm == null || !endsSessions(fact) || !hasReceivers(realm)
                        ? completedFuture(null)
                        : withWholeGrant(fact)
                                .thenCompose(whole -> CompletableFuture.allOf(
                                        signal(whole, realm, blank), logOut(whole, realm, blank))));
    }

    private boolean hasReceivers(Realm realm) {
        return !outbox.streamsOf(realm.name()).isEmpty()
                || realm.backchannelLogoutClients().findAny().isPresent();
    }

    // Or a later client with the same id would inherit it.
    private CompletableFuture<Void> removeStreamIfItsClientIsGone(Event fact) {
        return outbox.streamOf(EventJson.realmOf(fact), EventJson.clientOf(fact))
                .filter(stream -> removesClient(fact) && stream.getCreatedAtMs() <= fact.getTimeMs())
                .map(stream -> outbox.removeStream(stream, Outbox.deadline()))
                .orElse(completedFuture(null));
    }

    private CompletableFuture<Event> withWholeGrant(Event fact) {
        return fact.hasCutOff()
                ? completedFuture(fact)
                : search.whole(fact.getGrant(), Outbox.deadline())
                        .thenApply(grant -> fact.toBuilder().setGrant(grant).build());
    }

    // A stream belongs to one region, and hears of every region's facts there.
    private CompletableFuture<?> signal(Event fact, Realm realm, Delivery blank) {
        List<SessionEnd> ends = fact.hasCutOff()
                ? List.of(endBy(fact)
                        .setUser(fact.getCutOff().getUser())
                        .setClientId(fact.getCutOff().getClientId())
                        .build())
                : AppSessions.sessionsOf(fact.getGrant()).stream()
                        .map(session -> endOf(fact.getGrant(), session, fact))
                        .toList();
        return add(outbox.streamsOf(realm.name()).stream()
                .flatMap(stream -> ends.stream()
                        .filter(end -> events.isWantedBy(stream, end, realm))
                        .map(end -> addressed(
                                blank.toBuilder().setStreamId(stream.getId()), realm, stream.getClientId(), end)))
                .toList());
    }

    // An app is told by the region that decided, so that it is told once.
    private CompletableFuture<?> logOut(Event fact, Realm realm, Delivery blank) {
        if (!fact.getRegion().equals(region)
                || realm.backchannelLogoutClients().findAny().isEmpty()) {
            return completedFuture(null);
        }
        return new AppSessions(search)
                .endedBy(
                        fact,
                        realm,
                        grants -> add(grants.stream()
                                .map(grant -> addressed(
                                        blank.toBuilder(),
                                        realm,
                                        grant.getClientId(),
                                        endOf(grant, grant.getLoginId(), fact)))
                                .distinct()
                                .toList()));
    }

    private static SessionEnd endOf(Grant grant, ByteString session, Event fact) {
        return endBy(fact)
                .setUser(grant.getUser())
                .setClientId(grant.getClientId())
                .setSession(session)
                .build();
    }

    private static SessionEnd.Builder endBy(Event fact) {
        return SessionEnd.newBuilder()
                .setCause(fact.getCause())
                .setTimeMs(fact.getTimeMs())
                .setFactId(fact.getId());
    }

    // The id has the fact, so that a delivery under way cannot pass for a later one about the same session.
    private static Delivery addressed(Delivery.Builder delivery, Realm realm, String clientId, SessionEnd end) {
        return delivery.setId(idOf(
                        realm.name(),
                        clientId,
                        delivery.getStreamId(),
                        Base64Url.encode(end.getFactId()),
                        Base64Url.encode(end.getSession())))
                .setRealm(realm.name())
                .setClientId(clientId)
                .setSessionEnd(end)
                .build();
    }

    private static String idOf(String... parts) {
        return Base64Url.encode(Arrays.copyOf(FastHash.sha256(String.join("\n", parts)), TokenId.BYTES));
    }

    private CompletableFuture<?> add(List<Delivery> deliveries) {
        Map<String, Delivery> records = new LinkedHashMap<>();
        for (Delivery delivery : deliveries) {
            Receiver receiver = Receiver.of(delivery);
            if (outbox.hasRoomFor(receiver)) {
                records.put(delivery.getId(), delivery);
            } else {
                drop(delivery, records);
            }
        }
        return outbox.put(records.values(), Outbox.deadline());
    }

    /** Adds one record that stands for all that a receiver has lost for lack of room, unless there is one. */
    private void drop(Delivery delivery, Map<String, Delivery> records) {
        Receiver receiver = Receiver.of(delivery);
        outcomes.count(receiver, Outcomes.Outcome.DROPPED, 1);
        String id = idOf(receiver.realm(), receiver.clientId(), delivery.getStreamId());
        if (records.containsKey(id)
                || outbox.failed(receiver).stream()
                        .anyMatch(known -> known.getId().equals(id))) {
            return;
        }
        records.put(
                id,
                Outbox.givenUp(
                        delivery.toBuilder().setId(id).build(),
                        "Too many were waiting, so this and later ones were dropped."));
        LOG.error(
                "Too many deliveries wait for the client {} of the realm {}. Further ones are dropped.",
                receiver.clientId(),
                receiver.realm());
    }
}

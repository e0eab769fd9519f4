package dev.jeton.gateway.admin.roster;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.internal.Presence;
import dev.jeton.schemas.internal.Roster;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.SharedTopic;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The region's other gateways, and the names that each has in its configuration. Each gateway announces its own in a
 * topic, again and again. One counts as gone once this one has read {@link #ECHOES_TO_LAPSE} of its own records and
 * none of that one's, so neither a clock nor an outage of Kafka can make it so. Thread-safe.
 */
public final class Gateways {
    static final int ECHOES_TO_LAPSE = 9;

    public static final Duration INTERVAL = Duration.ofSeconds(5);

    private record Heard(Presence presence, long atEcho) {}

    private final SharedTopic topic;
    private final String ownKey;
    private final Supplier<Presence> machine;
    private final LongSupplier nanos;
    private final Map<String, Heard> others = new ConcurrentHashMap<>();
    private final AtomicLong echoes = new AtomicLong();
    private Presence own = Presence.getDefaultInstance();
    private long sentAt;

    /** Blocks until it has read the topic. {@code id} is positive, and stays the same when this gateway restarts. {@code machine} gives what to announce beside the names. */
    public Gateways(SharedTopic topic, int id, Supplier<Presence> machine, LongSupplier nanos) {
        this.machine = machine;
        this.topic = topic;
        this.ownKey = String.valueOf(-id);
        this.nanos = nanos;
        topic.follow(this::read);
        topic.catchUp(new Deadline(System.nanoTime() + SECONDS.toNanos(30))).join();
        // This gateway's records from before its start are no sign that another has gone.
        others.replaceAll((key, heard) -> new Heard(heard.presence(), echoes.get()));
    }

    /** Publishes this gateway's names, and blocks until the others can read them. */
    synchronized void announce(Collection<Names> realms) {
        Presence.Builder presence = Presence.newBuilder().setVersion(Format.VERSION);
        realms.forEach(names -> presence.putRosters(names.realm(), names.digest()));
        own = presence.build();
        sentAt = nanos.getAsLong();
        topic.publish(ownKey, announcement()).join();
    }

    /** Repeats the announcement when that is due, and forgets the gateways that are gone. */
    synchronized void renew() {
        if (nanos.getAsLong() - sentAt >= INTERVAL.toNanos()) {
            sentAt = nanos.getAsLong();
            send(ownKey, announcement());
            others.forEach((key, heard) -> {
                if (echoes.get() - heard.atEcho() >= ECHOES_TO_LAPSE) {
                    send(key, null);
                }
            });
        }
    }

    /** Whether another gateway's configuration has exactly the names of this roster. */
    boolean anyHas(Roster roster) {
        long digest = RosterRules.digestOf(roster);
        long none = Names.digestOf(List.of());
        return others.values().stream()
                .anyMatch(heard -> heard.presence().getRostersOrDefault(roster.getRealm(), none) == digest);
    }

    private byte[] announcement() {
        return own.toBuilder().mergeFrom(machine.get()).build().toByteArray();
    }

    // A record that is lost is sent again in the next round.
    private void send(String key, byte @Nullable [] value) {
        var unused = topic.publish(key, value);
    }

    private void read(String key, byte @Nullable [] value) {
        if (key.equals(ownKey)) {
            echoes.incrementAndGet();
        } else if (value == null) {
            others.remove(key);
        } else {
            presenceIn(key, value).ifPresent(presence -> others.put(key, new Heard(presence, echoes.get())));
        }
    }

    /** What a record of the topic announces, if it is a gateway's. */
    public static Optional<Presence> presenceIn(String key, byte @Nullable [] value) {
        return key.startsWith("-") ? Optional.ofNullable(value).map(Gateways::parse) : Optional.empty();
    }

    private static Presence parse(byte[] value) {
        try {
            return Format.parse(Presence.parser(), value);
        } catch (InvalidProtocolBufferException | NewerFormatException unreadable) {
            return Presence.getDefaultInstance();
        }
    }
}

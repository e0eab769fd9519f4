package dev.jeton.state.rules;

import static dev.jeton.state.rules.Partition.DAY;
import static dev.jeton.state.rules.Partition.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.rules.Partition.Held;
import dev.jeton.state.store.Retention;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Three regions act on whatever each has heard so far. Facts arrive in any order, and any number of times. */
class ConvergenceTest {
    private static final List<String> USERS = List.of("alice", "bob", "carol", "dave");

    private final List<Partition> regions =
            Stream.of("eu", "us", "ap").map(Partition::new).toList();
    private final List<Held> tokens = new ArrayList<>();
    private final Set<ByteString> deadGrants = new HashSet<>();
    private final Set<ByteString> touchedGrants = new HashSet<>();

    private Random random;

    @Property(seed = "6", tries = 300, shrinking = ShrinkingMode.OFF)
    void regionsThatHaveTheSameFactsAgreeAndRevocationWins(@ForAll long seed) {
        new ConvergenceTest().run(seed);
    }

    private void run(long seed) {
        random = new Random(seed);
        pass(0);
        regions.forEach(region -> others(region).forEach(region::hear));
        for (int i = 0; i < 120; i++) {
            step(pick(regions));
        }
        // Twice, since the first may show reuse, which is a new fact.
        for (int round = 0; round < 2; round++) {
            regions.forEach(region -> deliver(region, 1));
            pass(4_000);
        }
        for (long days : List.of(0, 1, 8, 40)) {
            pass(days * DAY);
            regions.forEach(region -> others(region).forEach(region::hear));
            pass(1);
            regions.forEach(region -> deliver(region, 0.5));
            tokens.forEach(this::assertAgreement);
        }
    }

    private void assertAgreement(Held held) {
        boolean active = regions.get(0).isActive(held);
        assertThat(regions).as("%s", held).allMatch(region -> region.isActive(held) == active);
        if (deadGrants.contains(held.grant().getId())) {
            assertThat(active).as("revoked %s", held).isFalse();
        } else if (!touchedGrants.contains(held.grant().getId())) {
            assertThat(active).as("untouched %s", held).isEqualTo(held.token().getExpiresAtMs() > regions.get(0).now);
        }
    }

    private void step(Partition region) {
        pass(1 + random.nextInt(2_000));
        int choice = tokens.isEmpty() ? 0 : random.nextInt(20);
        Held held = tokens.isEmpty() ? null : tokens.get(Math.max(0, tokens.size() - 1 - random.nextInt(8)));
        if (choice < 4) {
            Grant grant = region.grant("app", pick(USERS));
            Storage storage = pick(List.of(Storage.SERVER_SIDE, Storage.CLIENT_SIDE));
            tokens.add(region.issue(
                    grant, TokenKind.REFRESH_TOKEN, storage, pick(List.of(HOUR, 2 * DAY, Retention.NEVER))));
            tokens.add(region.issue(grant, TokenKind.ACCESS_TOKEN, storage, HOUR));
            tokens.add(region.issueLone(grant.getUser(), storage, 2 * DAY));
        } else if (choice < 11) {
            refresh(region, held);
        } else if (choice < 12) {
            revoke(region, held);
        } else if (choice < 13) {
            String user = pick(USERS);
            region.cutOff(CutOff.newBuilder().setUser(user));
            tokens.stream()
                    .map(Held::grant)
                    .filter(grant -> grant.getUser().equals(user))
                    .forEach(grant -> deadGrants.add(grant.getId()));
        } else if (choice < 19) {
            deliver(region, random.nextDouble());
        } else {
            pass(pick(List.of(70_000L, HOUR / 3)));
        }
    }

    private void refresh(Partition region, Held held) {
        if (held.token().getKind() == TokenKind.REFRESH_TOKEN) {
            touchedGrants.add(held.grant().getId());
            if (region.redeem(held, pick(List.of(0L, 10_000L))) == Status.OK) {
                tokens.add(region.successorOf(held));
            }
        }
    }

    // Also where the token has not arrived yet, as a JWT can be.
    private void revoke(Partition region, Held held) {
        if (held.token().getExpiresAtMs() > region.now) {
            region.revoke(held);
            (held.token().getKind() == TokenKind.REFRESH_TOKEN ? deadGrants : touchedGrants)
                    .add(held.grant().getId());
        }
    }

    private void deliver(Partition region, double share) {
        List<Event> facts = new ArrayList<>();
        others(region)
                .forEach(other -> other.facts.stream()
                        .filter(fact -> random.nextDouble() < share)
                        .forEach(facts::add));
        Collections.shuffle(facts, random);
        facts.forEach(region::merge);
    }

    private Stream<Partition> others(Partition region) {
        return regions.stream().filter(other -> other != region);
    }

    private void pass(long millis) {
        regions.forEach(region -> region.pass(millis));
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}

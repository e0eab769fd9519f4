package dev.jeton.state.rules;

import static dev.jeton.state.rules.Partition.DAY;
import static dev.jeton.state.rules.Partition.HOUR;
import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.rules.Partition.Held;
import dev.jeton.state.store.Retention;
import java.util.List;
import java.util.Random;

/** Takes random steps on a partition and on the model, and checks after each that they agree. */
final class RandomHistory {
    private static final List<String> USERS = List.of("alice", "bob", "carol");

    final Partition partition = new Partition("eu");
    final Model model = new Model();
    private final Random random;

    RandomHistory(long seed, int steps) {
        random = new Random(seed);
        for (int i = 0; i < steps; i++) {
            step();
            assertAgreesWithModel(partition);
        }
    }

    void assertAgreesWithModel(Partition other) {
        for (Held held : model.tokens()) {
            assertThat(other.isActive(held))
                    .as("%s, which is %s", held, other.status(held))
                    .isEqualTo(model.isActive(held, other.now));
        }
    }

    private void step() {
        partition.now += 1 + random.nextInt(2_000);
        int choice = model.tokens().isEmpty() ? 0 : random.nextInt(23);
        if (choice < 4) {
            logIn();
        } else if (choice < 12) {
            refresh(pick(model.tokens()));
        } else if (choice < 14) {
            revoke(pick(model.tokens()));
        } else if (choice < 15) {
            String user = pick(USERS);
            partition.cutOff(CutOff.newBuilder().setUser(user));
            model.cutOff(user, partition.now);
        } else if (choice < 16) {
            partition.restart();
        } else if (choice < 18) {
            partition.merge(pick(partition.facts));
        } else if (choice < 21) {
            model.add(partition.issueLone(
                    pick(USERS),
                    pick(List.of(Storage.SERVER_SIDE, Storage.CLIENT_SIDE)),
                    pick(List.of(60_000L, HOUR, 9 * DAY))));
        } else {
            partition.pass(pick(List.of(1_000L, 70_000L, HOUR, 5 * HOUR)));
        }
    }

    private void logIn() {
        Grant grant = partition.grant("app", pick(USERS));
        List<Storage> storages = List.of(Storage.SERVER_SIDE, Storage.CLIENT_SIDE);
        model.add(partition.issue(
                grant, TokenKind.REFRESH_TOKEN, pick(storages), pick(List.of(HOUR, DAY, Retention.NEVER))));
        model.add(
                partition.issue(grant, TokenKind.ACCESS_TOKEN, pick(storages), pick(List.of(60_000L, HOUR, 2 * DAY))));
    }

    private void refresh(Held held) {
        if (held.token().getKind() != TokenKind.REFRESH_TOKEN) {
            return;
        }
        if (model.isActive(held, partition.now) && random.nextInt(4) == 0) {
            LogRecord.Builder undelivered = partition.redeemCommand(held, 0);
            partition.process(undelivered);
            partition.withdraw(held, undelivered.getRequestId());
            return;
        }
        long grace = pick(List.of(0L, 10_000L));
        assertThat(partition.redeem(held, grace) == Status.OK)
                .isEqualTo(model.refresh(held, partition.successorOf(held), grace, partition.now));
    }

    private void revoke(Held held) {
        if (held.token().getExpiresAtMs() > partition.now) {
            partition.revoke(held);
            model.revoke(held);
        }
    }

    private <T> T pick(List<T> choices) {
        // Mostly recent ones, which are the ones still alive.
        return choices.get(Math.max(
                0, choices.size() - 1 - random.nextInt(Math.min(choices.size(), random.nextBoolean() ? 4 : 100))));
    }
}

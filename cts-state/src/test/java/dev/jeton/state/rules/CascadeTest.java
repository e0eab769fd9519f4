package dev.jeton.state.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jeton.schemas.events.Event;
import dev.jeton.schemas.events.Grant;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.events.TokenKind;
import dev.jeton.schemas.internal.Status;
import dev.jeton.state.rules.Partition.Held;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CascadeTest {
    private final Partition eu = new Partition("eu");
    private final Partition us = new Partition("us");

    @ParameterizedTest
    @EnumSource(names = {"SERVER_SIDE", "CLIENT_SIDE"})
    void revokingAGrantEndsItsDescendantsAndNoOthers(Storage storage) {
        Held root = refreshToken(storage);
        Held child = exchange(eu, root, storage);
        Held grandchild = exchange(eu, child, storage);
        Held cousin = exchange(eu, refreshToken(storage), storage);

        eu.revoke(root);

        assertThat(List.of(root, child, grandchild)).noneMatch(eu::isActive);
        assertThat(eu.isActive(cousin)).isTrue();
        assertThat(revokedIn(eu)).containsExactly(root.grant(), child.grant(), grandchild.grant());
    }

    @Test
    void reuseEndsThemToo() {
        Held root = refreshToken(Storage.SERVER_SIDE);
        Held child = exchange(eu, root, Storage.CLIENT_SIDE);
        eu.rotate(root);

        assertThat(eu.redeem(root, 0)).isEqualTo(Status.REUSED);
        assertThat(eu.isActive(child)).isFalse();
    }

    @Test
    void exchangeThatLosesTheRaceWithTheRevocationIsEndedAtOnce() {
        Held root = refreshToken(Storage.SERVER_SIDE);
        eu.revoke(root);

        assertThat(eu.isActive(exchange(eu, root, Storage.CLIENT_SIDE))).isFalse();
    }

    @Test
    void regionsAgreeOnAnExchangeThatCrossedTheRevocation() {
        Held root = refreshToken(Storage.SERVER_SIDE);
        us.hear(eu);
        eu.revoke(root);
        Held child = exchange(us, root, Storage.CLIENT_SIDE);
        assertThat(us.isActive(child)).isTrue();

        eu.hear(us);
        us.hear(eu);

        assertThat(List.of(eu, us)).noneMatch(region -> region.isActive(child));
        assertThat(revokedIn(us)).isEmpty();
    }

    @Test
    void longChainsAndLargeFamiliesEndInBatchesAcrossARestartAndLeaveNothing() {
        Held root = refreshToken(Storage.SERVER_SIDE);
        List<Held> family = new ArrayList<>(List.of(root));
        for (int i = 0; i < 5 * Cascade.BATCH; i++) {
            family.add(exchange(eu, i % 2 == 0 ? root : family.get(Math.max(0, i - 1)), Storage.SERVER_SIDE));
        }

        eu.revoke(root);
        assertThat(revokedIn(eu)).hasSizeBetween(2, Cascade.BATCH + 1);
        eu.restart();
        eu.pass(0);

        assertThat(family).noneMatch(eu::isActive);
        assertThat(revokedIn(eu)).hasSameSizeAs(family);
        eu.pass(Partition.DAY);
        assertThat(eu.size()).isZero();
    }

    private Held refreshToken(Storage storage) {
        return eu.issue(eu.grant("app", "alice"), TokenKind.REFRESH_TOKEN, storage, Partition.HOUR);
    }

    private static Held exchange(Partition region, Held subject, Storage storage) {
        Grant grant = region.grant("api", "alice").toBuilder()
                .setParentId(subject.grant().getId())
                .build();
        return region.issue(grant, TokenKind.ACCESS_TOKEN, storage, Partition.HOUR);
    }

    private static List<Grant> revokedIn(Partition region) {
        return region.facts.stream()
                .filter(Event::hasGrantRevoked)
                .map(Event::getGrant)
                .toList();
    }
}

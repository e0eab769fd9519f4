package dev.jeton.state.rules;

import static dev.jeton.schemas.events.Storage.CLIENT_SIDE;
import static dev.jeton.schemas.events.Storage.SERVER_SIDE;
import static dev.jeton.state.rules.Partition.HOUR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.jeton.schemas.Format;
import dev.jeton.schemas.NewerFormatException;
import dev.jeton.schemas.events.CutOff;
import dev.jeton.schemas.events.Storage;
import dev.jeton.schemas.internal.Holder;
import dev.jeton.schemas.internal.LogRecord;
import dev.jeton.schemas.internal.Report;
import dev.jeton.schemas.internal.Scan;
import dev.jeton.schemas.internal.Status;
import dev.jeton.schemas.internal.Stored;
import dev.jeton.schemas.internal.Survey;
import dev.jeton.schemas.internal.TokenEntry;
import dev.jeton.state.rules.Partition.Held;
import dev.jeton.state.store.EntryTransfer;
import dev.jeton.state.store.Keys;
import dev.jeton.state.store.Retention;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LoneTokensTest {
    private final Partition partition = new Partition("eu");

    @Test
    void tokensThatExpireTogetherShareABatch() {
        List<Held> tokens = partition.issueTogether(
                Stream.concat(issues(130, HOUR), issues(3, 2 * HOUR)).toList());

        assertThat(batchSizes(partition)).containsExactlyInAnyOrder(127, 3, 3);
        assertThat(tokens).allMatch(partition::isActive);
        assertThat(partition.facts).hasSize(133);

        partition.pass(HOUR + 1);
        assertThat(batchSizes(partition)).containsExactly(3);
        partition.pass(2 * HOUR);
        assertThat(partition.size()).isZero();
    }

    @Test
    void batchOfLargeTokensFitsAKafkaRecord() {
        List<LogRecord.Builder> commands = issues(100, HOUR).toList();
        commands.forEach(command ->
                command.getIssueBuilder().getTokensBuilder(0).setSealed(ByteString.copyFrom(new byte[16 << 10])));

        assertThat(partition.issueTogether(commands)).allMatch(partition::isActive);

        assertThat(partition.stores.cts().entries().values()).allMatch(value -> value.length < 100_000);
    }

    @Test
    void commandAfterThemSeesThem() {
        LogRecord.Builder issue = partition.loneIssue("", CLIENT_SIDE, HOUR);

        partition.processTogether(List.of(
                issue,
                partition
                        .command(issue.getGrant())
                        .setRevokeToken(issue.getIssue().getTokens(0))));

        assertThat(partition.facts.get(1).getTokenRevoked().getRefreshEndedUntilMs())
                .as("its grant is known to have no refresh token")
                .isZero();
    }

    @ParameterizedTest
    @EnumSource(names = {"SERVER_SIDE", "CLIENT_SIDE"})
    void operatorsSeeTheSameInBothFormats(Storage storage) {
        Partition older = ofReleaseOne();
        List<LogRecord.Builder> commands = Stream.of("", "alice", "bob")
                .map(user -> partition.loneIssue(user, storage, HOUR))
                .toList();
        commands.get(1).setActor("someone").getGrantBuilder().setAuthTimeMs(partition.now - 5);
        commands.get(2).getIssueBuilder().getTokensBuilder(0).addScopes("read").setSealed(ByteString.copyFromUtf8("x"));
        List<Held> tokens = partition.issueTogether(commands);
        partition.revoke(tokens.get(0));
        partition.log.forEach(record -> older.process(record.toBuilder()));

        assertThat(batchSizes(partition)).containsExactly(3);
        assertThat(batchSizes(older)).isEmpty();
        for (Survey.Builder survey : List.of(
                Survey.newBuilder()
                        .setGrantsOf(Holder.newBuilder().setRealm("alpha").setClientId("app")),
                Survey.newBuilder()
                        .setGrantsOf(Holder.newBuilder().setRealm("alpha").setUser("alice")),
                Survey.newBuilder().setGrantId(tokens.get(0).grant().getId()))) {
            Report report = partition.survey(survey.setLimit(10));
            assertThat(report).isEqualTo(older.survey(survey));
            assertThat(report.getGrantsList()).isNotEmpty();
        }
        Survey.Builder export =
                Survey.newBuilder().setLimit(100).setScan(Scan.newBuilder().setStore("cts"));
        assertThat(partition.survey(export).getEntriesList())
                .containsExactlyInAnyOrderElementsOf(older.survey(export).getEntriesList());
    }

    @Test
    void olderPartitionWritesBatchesOnlyOnceItIsToldAndThenStopsAnOlderProcessor() throws Exception {
        Partition older = ofReleaseOne();
        Held before = older.issueLone("", SERVER_SIDE, HOUR);
        older.pass(20_000);
        assertThat(older.stores.all().stream().flatMap(store -> store.entries().values().stream()))
                .allMatch(value -> Format.versionOf(value) == 1);

        older.process(older.command(null).setRaiseStoreFormat(2));
        Held after = older.issueLone("", SERVER_SIDE, HOUR);
        older.pass(20_000);

        assertThat(batchSizes(older)).containsExactly(1);
        assertThat(List.of(before, after)).allMatch(older::isActive);
        assertThatThrownBy(
                        () -> Format.parse(Stored.parser(), older.stores.cts().get(Keys.clock())))
                .isInstanceOf(NewerFormatException.class);
        assertThat(older.stores.denylist().entries().values())
                .as("which any gateway reads")
                .allMatch(value -> Format.versionOf(value) == 1);
    }

    @Test
    void tokenThatIsFetchedFromItsHomeRegionAndThenMirroredIsOneGrant() {
        Partition abroad = new Partition("us");
        Held held = partition.issueLone("", SERVER_SIDE, HOUR);
        abroad.process(abroad.command(null)
                .setRestore(EntryTransfer.of(TokenEntry.newBuilder()
                        .setGrant(held.grant())
                        .setToken(held.token())
                        .build())));
        partition.revoke(held);

        abroad.hear(partition);
        abroad.hear(partition);

        Survey.Builder list = Survey.newBuilder()
                .setLimit(9)
                .setGrantsOf(Holder.newBuilder().setRealm("alpha").setClientId("app"));
        assertThat(abroad.survey(list)).isEqualTo(partition.survey(list));
        assertThat(abroad.status(held)).isEqualTo(Status.TOKEN_REVOKED);
        abroad.pass(2 * HOUR);
        assertThat(abroad.size()).isZero();
    }

    @Test
    void tokenThatIsMirroredTwiceReplacesNoBatch() {
        Partition abroad = new Partition("us");
        partition.issueTogether(issues(2, HOUR).toList());
        List<LogRecord.Builder> mirrored = partition.facts.stream()
                .map(fact -> abroad.command(null).setMirrored(fact))
                .toList();

        abroad.processTogether(List.of(mirrored.get(0), abroad.loneIssue("", SERVER_SIDE, HOUR)));
        abroad.processTogether(mirrored);

        assertThat(batchSizes(abroad)).containsExactly(2, 2);
        abroad.pass(2 * HOUR);
        assertThat(abroad.size()).isZero();
    }

    @Test
    void repairOfTheCtsAloneRaisesNoFormat() {
        Partition older = ofReleaseOne();
        older.stores.cts().delete(Keys.clock());

        older.issueLone("", SERVER_SIDE, HOUR);

        assertThat(batchSizes(older)).isEmpty();
    }

    @Test
    void cutOffThatCameFirstLastsAsLongAsTheToken() {
        Partition abroad = new Partition("us");
        Held held = partition.issueLone("", CLIENT_SIDE, HOUR);
        abroad.cutOff(CutOff.newBuilder().setClientId("app"));

        abroad.hear(partition);
        abroad.pass(HOUR - 1);

        assertThat(abroad.status(held)).isEqualTo(Status.CUT_OFF);
    }

    @Test
    void oneTickSweepsOnlySoMany() {
        partition.issueTogether(issues(3_000, HOUR).toList());
        partition.now += HOUR + 1;

        partition.tick();
        assertThat(batchSizes(partition).stream().mapToInt(size -> size).sum())
                .isBetween(3_000 - Sweeper.LONE_TOKENS - 127, 3_000 - Sweeper.LONE_TOKENS);

        partition.tick();
        assertThat(batchSizes(partition)).isEmpty();
    }

    private Stream<LogRecord.Builder> issues(int count, long lifetime) {
        return Stream.generate(() -> partition.loneIssue("", SERVER_SIDE, lifetime))
                .limit(count);
    }

    private static Partition ofReleaseOne() {
        Partition older = new Partition("eu");
        Stored clock = Stored.newBuilder()
                .setVersion(1)
                .setClockMs(older.now)
                .setKeepUntilMs(Retention.NEVER)
                .build();
        older.stores.all().forEach(store -> store.put(Keys.clock(), clock.toByteArray()));
        return older;
    }

    private static List<Integer> batchSizes(Partition of) {
        return of.stores.cts().entries().keySet().stream()
                .map(Keys::loneTokensUnder)
                .filter(size -> size > 0)
                .toList();
    }
}

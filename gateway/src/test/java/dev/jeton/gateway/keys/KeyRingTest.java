package dev.jeton.gateway.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.gateway.Fixtures;
import dev.jeton.gateway.MemoryTopic;
import dev.jeton.gateway.realm.Realm;
import dev.jeton.schemas.internal.KeyMaterial;
import dev.jeton.schemas.internal.KeyPurpose;
import dev.jeton.schemas.internal.SweepTime;
import dev.jeton.schemas.internal.TopicIds;
import dev.jeton.schemas.internal.WrappedKey;
import dev.jeton.state.id.Route;
import dev.jeton.state.query.Deadline;
import dev.jeton.state.query.UnavailableException;
import java.time.Duration;
import java.util.AbstractList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeyRingTest {
    private static final Realm REALM = Fixtures.realm();

    private final MasterKey master = MasterKey.parse(MasterKey.generateBase64()).orElseThrow();
    private long now = 1_000_000;
    private long regionIsBehindMs;
    private final MemoryTopic topic = new MemoryTopic();
    private final List<Map.Entry<String, byte[]>> records = topic.records;

    @Test
    void nodesThatEachMakeAKeyAgreeOnTheFirst() {
        KeyRing one = open(master, "eu", 4);
        KeyRing other = open(master, "eu", 4);

        keep(one);
        keep(other);

        assertThat(signer(other)).isEqualTo(signer(one));
        assertThat(open(master, "eu", 4).keys().published(REALM.name()))
                .isEqualTo(one.keys().published(REALM.name()));
    }

    @ParameterizedTest
    @CsvSource({"first keys, 0, 2", "rotation, 90, 4"})
    void keysThatArriveWhileANodeMakesItsOwnAreNotSuperseded(String occasion, int days, int published) {
        KeyRing quick = open(master, "eu", 4);
        if (days > 0) {
            keep(quick);
        }
        KeyRing slow = open(master, "eu", 4);
        pass(quick, Duration.ofDays(days));
        String signer = signer(quick);

        // The keeper comes to a realm after it has looked at the keys, and before it makes any.
        List<Realm> overtaken = new AbstractList<>() {
            @Override
            public Realm get(int index) {
                slow.catchUp();
                return REALM;
            }

            @Override
            public int size() {
                return 1;
            }
        };
        new KeyKeeper(slow, () -> now, this::regionTime).keep(overtaken);

        assertThat(slow.keys().published(REALM.name())).as(occasion).hasSize(published);
        assertThat(signer(slow)).isEqualTo(signer);
    }

    @Test
    void beatenKeyThatWasNeverTakenBackCannotWinAfterCompaction() {
        KeyRing winner = open(master, "eu", 4);
        KeyRing crashed = open(master, "eu", 4);
        keep(winner);
        String signer = signer(winner);
        int before = records.size();
        keep(crashed);
        records.subList(before, records.size()).removeIf(record -> record.getValue() == null);

        winner.catchUp();
        pass(winner, Duration.ofDays(90));
        // Marks the old key as superseded, which moves its last record behind the loser's.
        pass(winner, Duration.ofMinutes(6));
        topic.compact();

        assertThat(open(master, "eu", 4).keys().byId(signer)).isPresent();
    }

    @Test
    void keyThatAnotherNodeJustMadeIsFound() {
        KeyRing behind = open(master, "eu", 4);
        KeyRing ahead = open(master, "eu", 4);
        keep(ahead);

        assertThat(behind.find(signer(ahead), new Deadline(0)).join()).isPresent();
    }

    @Test
    void wrongMasterKeyRegionOrPartitionCountIsRefusedAndWritesNothing() {
        open(master, "eu", 4);
        int written = records.size();
        MasterKey wrong = MasterKey.parse(MasterKey.generateBase64()).orElseThrow();

        assertThatThrownBy(() -> open(wrong, "eu", 4)).hasMessageContaining("master key");
        assertThatThrownBy(() -> open(master, "us", 4)).hasMessageContaining("holds the region 'eu'");
        assertThatThrownBy(() -> open(master, "eu", 8)).hasMessageContaining("has 8 partitions");
        assertThat(records).hasSize(written);
    }

    @ParameterizedTest
    @CsvSource({
        "us, 4, true, ''",
        "eu, 4, true, named 'eu' too",
        "ap, 4, true, its name is 'ap'",
        "us, 8, true, has 8 partitions",
        "us, 4, false, another master key"
    })
    void mirroredRegionThatDoesNotMatchIsNamed(String region, int partitions, boolean sameMaster, String problem) {
        KeyRingTest abroad = new KeyRingTest();
        abroad.open(sameMaster ? master : abroad.master, region, partitions);
        KeyRing home = open(master, "eu", 4);

        home.follow("us", abroad.topic.view());

        assertThat(home.regions().accepted().contains("us")).isEqualTo(problem.isEmpty());
        assertThat(home.regions().ignored().getOrDefault("us", ""))
                .contains(problem)
                .matches(found -> found.isEmpty() == problem.isEmpty());
    }

    @Test
    void anotherRegionsKeysVerifyHereButNeitherSignNorRetireHere() {
        KeyRingTest abroad = new KeyRingTest();
        KeyRing us = abroad.open(master, "us", 4);
        abroad.keep(us);
        KeyRing eu = open(master, "eu", 4);
        eu.follow("us", abroad.topic.view());

        keep(eu);
        now += Duration.ofDays(30).toMillis();
        keep(eu);

        assertThat(eu.keys().byId(abroad.signer(us))).isPresent();
        assertThat(signer(eu)).isNotEqualTo(abroad.signer(us));
        assertThat(KeySpec.regionHintOf(abroad.signer(us))).hasValue(Route.hintOf("us"));
    }

    @Test
    void importIntoARegionWithKeysOfItsOwnKeepsBoth() {
        KeyRingTest earlier = new KeyRingTest();
        KeyRing exported = earlier.open(master, "eu", 4);
        earlier.keep(exported);
        KeyRing ring = open(master, "eu", 8);
        keep(ring);
        String own = signer(ring);

        new KeyTransfer(master, KeyTransfer.pack(exported, master)).unpack(ring);
        ring.catchUp();

        assertThat(ring.keys().byId(earlier.signer(exported))).isPresent();
        assertThat(signer(ring)).isEqualTo(own);
    }

    @Test
    void wrappedKeyDoesNotOpenUnderAnotherName() {
        WrappedKey wrapped = master.wrap("one", KeyMaterial.getDefaultInstance());

        assertThat(master.unwrap("one", wrapped)).isPresent();
        assertThat(master.unwrap("other", wrapped)).isEmpty();
    }

    @Test
    void derivedKeysNeverChange() {
        MasterKey zeros = MasterKey.parse("A".repeat(43) + "=").orElseThrow();

        assertThat(HexFormat.of().formatHex(zeros.derive("wrap")))
                .isEqualTo("bb37d1b5c1a8297629b0fb65ce0a3404030d0f9829e24c18c69220ba6c416a9f");
    }

    @Test
    void scheduledKeyIsPublishedThenSignsAndItsPredecessorOutlivesItsTokens() {
        KeyRing ring = open(master, "eu", 4);
        keep(ring);
        String first = signer(ring);

        pass(ring, Duration.ofDays(90));
        assertThat(ring.keys().published(REALM.name()))
                .as("two access keys and two ID keys")
                .hasSize(4);
        pass(ring, Duration.ofMinutes(5));
        assertThat(signer(ring)).isEqualTo(first);
        pass(ring, Duration.ofMinutes(1));
        assertThat(signer(ring)).isNotEqualTo(first);
        pass(ring, Duration.ofHours(1));
        assertThat(ring.keys().byId(first)).isPresent();
        pass(ring, Duration.ofMinutes(2));
        assertThat(ring.keys().byId(first)).isEmpty();
        assertThat(new KeyAdmin(ring, () -> now).list())
                .filteredOn(key -> key.purpose() == KeyPurpose.ENCRYPTION)
                .as("shared with APIs")
                .hasSize(1);
    }

    @Test
    void clockThatIsAheadOfTheRegionNeitherRotatesNorDeletesAKey() {
        KeyRing ring = open(master, "eu", 4);
        keep(ring);
        String first = signer(ring);
        new KeyAdmin(ring, () -> now).rotate(REALM.name(), KeyPurpose.ACCESS_SIGNING);
        pass(ring, Duration.ofMinutes(10));
        int keys = ring.keys().all().size();

        regionIsBehindMs = Duration.ofDays(400).toMillis();
        pass(ring, Duration.ofDays(400));

        assertThat(ring.keys().all()).hasSize(keys).map(RealmKey::id).contains(first);
    }

    @Test
    void withdrawnKeyIsReplacedAndStaysOutIfItsRecordComesBack() {
        KeyRing ring = open(master, "eu", 4);
        keep(ring);
        RealmKey leaked = ring.keys().inUse(KeySpec.access(REALM), now);

        new KeyAdmin(ring, () -> now).withdraw(leaked.id());
        ring.put(List.of(leaked));

        assertThat(signer(ring)).isNotEqualTo(leaked.id());
        assertThat(open(master, "eu", 4).keys().byId(leaked.id())).isEmpty();
        assertThat(ring.keys().withdrawn(REALM.name())).containsExactly(leaked.id());
    }

    @Test
    void rewrappingKeepsEveryKeyAndShutsTheOldMasterKeyOut() {
        KeyRing ring = open(master, "eu", 4);
        keep(ring);
        String signer = signer(ring);
        MasterKey next = MasterKey.parse(MasterKey.generateBase64()).orElseThrow();

        ring.copyTo(next);
        assertThat(signer(open(master, "eu", 4))).as("after a crash half way").isEqualTo(signer);
        open(next, "eu", 4).dropOtherMasterKeys();

        assertThat(signer(open(next, "eu", 4))).isEqualTo(signer);
        assertThat(open(next, "eu", 4).tokenKey()).isEqualTo(ring.tokenKey());
        assertThatThrownBy(() -> open(master, "eu", 4)).hasMessageContaining("master key");
        assertThatThrownBy(ring.find("unknown", new Deadline(0))::join)
                .as("a node that was left running")
                .hasCauseInstanceOf(UnavailableException.class);
    }

    private Optional<SweepTime> regionTime() {
        return Optional.of(SweepTime.newBuilder()
                .setCurrentMs(now - regionIsBehindMs)
                .setFurthestMs(now - regionIsBehindMs)
                .build());
    }

    private void pass(KeyRing ring, Duration time) {
        now += time.toMillis();
        keep(ring);
    }

    private void keep(KeyRing ring) {
        new KeyKeeper(ring, () -> now, this::regionTime).keep(List.of(REALM));
    }

    private String signer(KeyRing ring) {
        return ring.keys().inUse(KeySpec.access(REALM), now).id();
    }

    private KeyRing open(MasterKey key, String region, int partitions) {
        return KeyRing.open(topic.view(), key, region, partitions, TopicIds.getDefaultInstance());
    }
}

package dev.jeton.launcher.mirror;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jeton.processor.kafka.KafkaAccess;
import dev.jeton.processor.region.RegionProbe;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MirrorSettingsTest {
    private static final RegionProbe EU = new RegionProbe(Optional.of("eu"), 4, Set.of("k"));

    @Test
    void eachRegionsOwnEventsAndKeysGoToEveryOtherAndNoFurther() {
        KafkaAccess kafka = new KafkaAccess("127.0.0.1:1", Map.of("security.protocol", "SSL"));
        Map<String, String> settings =
                MirrorSettings.of(Map.of("eu", kafka, "us", kafka, "ap", kafka), Set.of("eu", "us"), region -> 2);
        Pattern topics = Pattern.compile(settings.get("topics").replace(", ", "|"));

        assertThat(settings.keySet().stream().filter(key -> key.matches(".*->\\w+.enabled")))
                .containsExactlyInAnyOrder("us->eu.enabled", "ap->eu.enabled", "eu->us.enabled", "ap->us.enabled");
        assertThat(Stream.of(
                                "jeton.events",
                                "jeton.keys",
                                "jeton.clients",
                                "us.jeton.clients",
                                "us.jeton.events",
                                "us.jeton.keys",
                                "jeton.log",
                                "jeton-cts-changelog")
                        .filter(topics.asMatchPredicate()))
                .containsExactly("jeton.events", "jeton.keys", "jeton.clients");
        assertThat(settings)
                .containsEntry("ap.security.protocol", "SSL")
                .containsEntry("ap.consumer.isolation.level", "read_committed");
    }

    @ParameterizedTest
    @CsvSource({
        "eu, 4, k, both hold a region named 'eu'",
        "ap, 4, k, holds the region 'ap'",
        "us, 8, k, partitions",
        "us, 4, other, different master keys"
    })
    void regionsThatDoNotMatchAreNamed(String name, int partitions, String masterKey, String problem) {
        RegionProbe us = new RegionProbe(Optional.of(name), partitions, Set.of(masterKey));

        assertThatThrownBy(() -> Preflight.check(Map.of("eu", EU, "us", us))).hasMessageContaining(problem);
    }
}

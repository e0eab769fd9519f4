package dev.jeton.processor.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TopicCheckTest {
    private static final TopicSpec WANTED = new TopicSpec(
            "jeton.keys", 1, Map.of("cleanup.policy", "compact", "delete.retention.ms", "1000"), Map.of());

    @ParameterizedTest
    @CsvSource({
        "1, min.insync.replicas, 1, replication.factor=1",
        "3, min.insync.replicas, 1, min.insync.replicas=1",
        "3, unclean.leader.election.enable, true, unclean.leader.election.enable=true"
    })
    void settingThatRisksAWriteIsNamed(int replicas, String name, String value, String named) {
        assertThat(check(replicas, name, value).risks(3))
                .singleElement()
                .asString()
                .contains("jeton.keys", named);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"cleanup.policy | compact,delete", "delete.retention.ms | 999"})
    void settingThatDiscardsRecordsIsRefused(String name, String value) {
        assertThatThrownBy(check(3, name, value)::requireUsable)
                .isInstanceOf(ClusterException.class)
                .hasMessageContaining(name + "=" + value);
    }

    @Test
    void saferSettingPasses() {
        TopicCheck check = check(3, "delete.retention.ms", "2000");

        check.requireUsable();
        assertThat(check.risks(5)).isEmpty();
    }

    @Test
    void settingThatKafkaDoesNotShowIsAWarningOnlyIfEssential() {
        TopicCheck hidden = check(3, "delete.retention.ms", null);
        hidden.requireUsable();

        assertThat(hidden.risks(3)).singleElement().asString().contains("does not show", "delete.retention.ms=1000");
        assertThat(check(3, "min.insync.replicas", null).risks(3)).isEmpty();
        assertThat(check(3, "unclean.leader.election.enable", null).risks(3)).isEmpty();
    }

    private static TopicCheck check(int replicas, String name, String value) {
        Map<String, String> settings = new HashMap<>(WANTED.essential());
        settings.putAll(Map.of("min.insync.replicas", "2", "unclean.leader.election.enable", "false"));
        settings.put(name, value);
        List<Node> nodes = Collections.nCopies(replicas, Node.noNode());
        return new TopicCheck(
                WANTED,
                new TopicDescription(WANTED.name(), false, List.of(new TopicPartitionInfo(0, null, nodes, nodes))),
                new Config(settings.entrySet().stream()
                        .filter(entry -> entry.getValue() != null)
                        .map(entry -> new ConfigEntry(entry.getKey(), entry.getValue()))
                        .toList()));
    }
}

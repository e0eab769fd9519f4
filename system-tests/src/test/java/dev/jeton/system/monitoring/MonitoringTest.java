package dev.jeton.system.monitoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.jeton.system.harness.Node;
import dev.jeton.system.support.App;
import dev.jeton.system.support.Form;
import dev.jeton.system.support.Shared;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The metrics of one node, and the rules and the dashboard that read them. {@code RegionsTest} covers the metrics of regions. */
class MonitoringTest {
    private static final Node NODE = Shared.server();

    @BeforeAll
    static void issueAndRefuse() {
        App app = Shared.app(Form.SERVER, "app");
        app.revoke(app.token()).assertOk();
        app.refresh("no such token").assertStatus(400);
    }

    @ParameterizedTest
    @CsvSource({
        "kafka_producer_records_sent_total, appender",
        "kafka_producer_records_sent_total, streams",
        "kafka_producer_request_latency_seconds, appender",
        "kafka_consumer_records_consumed_total, streams",
        "kafka_consumer_rebalances_total, streams",
        "kafka_streams_commit_latency_seconds, streams"
    })
    void kafkaClientsAreMeasured(String metric, String client) {
        await().until(() -> NODE.metric(metric, "client=\"" + client + "\"") > 0);
    }

    @Test
    @Tag("interop")
    void metricsPassTheLinter() {
        Prometheus.assertPromtoolPasses(NODE.metrics(), "check", "metrics");
    }

    @Test
    @Tag("interop")
    void everyAlertFiresWhenItShould() {
        assertThat(Shipped.matches(Shipped.ALERT_TESTS, "alertname: (\\w+)"))
                .hasSameElementsAs(Shipped.matches(Shipped.ALERTS, "alert: (\\w+)"))
                .contains("JetonDown");
        Prometheus.assertPromtoolPasses("", "test", "rules", Shipped.ALERT_TESTS.toString());
    }

    @Test
    @Tag("interop")
    void everyQueryOfTheDashboardGivesData() throws ParseException {
        List<String> queries = dashboardQueries();

        try (Prometheus prometheus = new Prometheus(NODE)) {
            await().untilAsserted(() -> assertThat(queries)
                    .filteredOn(query -> prometheus.query(query).isEmpty())
                    .as("queries without data, where there is no other region")
                    .singleElement()
                    .asString()
                    .contains("jeton_region_lag_seconds"));
        }
    }

    /** With the variables filled in, as Grafana would send them. */
    private static List<String> dashboardQueries() throws ParseException {
        List<String> queries = new ArrayList<>();
        for (Map<String, Object> panel :
                JSONObjectUtils.getJSONObjectArray(JSONObjectUtils.parse(Shipped.read(Shipped.DASHBOARD)), "panels")) {
            for (Map<String, Object> target : JSONObjectUtils.getJSONObjectArray(panel, "targets")) {
                queries.add(
                        ((String) target.get("expr")).replace("$job", "jeton").replace("$__rate_interval", "1m"));
            }
        }
        return queries;
    }
}

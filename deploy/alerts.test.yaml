# For "promtool test rules". Each alert is silent at first, and then fires. A series has a value for each minute.
rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="jeton", instance="a"}', values: '0x20'}
      - {series: 'up{job="jeton", instance="b"}', values: '1x4 0x15'}
    alert_rule_test:
      - {alertname: JetonDown, eval_time: 4m}
      - alertname: JetonDown
        eval_time: 7m
        exp_alerts:
          - exp_annotations: {summary: "No node answers, or Prometheus has no job \"jeton\"."}
  - interval: 1m
    input_series:
      - {series: 'up{job="other"}', values: '1x20'}
    alert_rule_test:
      - {alertname: JetonDown, eval_time: 0m}
      - alertname: JetonDown
        eval_time: 2m
        exp_alerts:
          - exp_annotations: {summary: "No node answers, or Prometheus has no job \"jeton\"."}
  - interval: 1m
    input_series:
      - {series: 'up{job="jeton", instance="a"}', values: '1 0 1 1 0x16'}
      - {series: 'up{job="jeton", instance="b"}', values: '1x20'}
    alert_rule_test:
      - {alertname: JetonNodeDown, eval_time: 5m}
      - alertname: JetonNodeDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {job: "jeton", instance: "a"}
            exp_annotations: {summary: "a does not answer."}
  - interval: 1m
    input_series:
      - {series: 'jeton_http_requests_seconds_count{route="introspect", status="200"}', values: '0+1000x20'}
      - {series: 'jeton_http_requests_seconds_count{route="/health/ready", status="503"}', values: '0+100x20'}
      - {series: 'jeton_http_requests_seconds_count{route="introspect", status="503"}', values: '0+5x5 100+100x14'}
    alert_rule_test:
      - {alertname: JetonUnavailable, eval_time: 5m}
      - alertname: JetonUnavailable
        eval_time: 10m
        exp_alerts:
          - exp_annotations: {summary: "More than 1% of requests get 503."}
  - interval: 1m
    input_series:
      - {series: 'jeton_http_requests_seconds_count{status="400"}', values: '0+9x20'}
      - {series: 'jeton_http_requests_seconds_count{status="500"}', values: '0x5 1x14'}
    alert_rule_test:
      - {alertname: JetonServerError, eval_time: 5m}
      - alertname: JetonServerError
        eval_time: 7m
        exp_alerts:
          - exp_annotations: {summary: "A request met a bug. The gateway's log has the cause."}
  - interval: 1m
    input_series:
      - {series: 'jeton_http_requests_seconds_bucket{route="introspect", le="0.5"}', values: '0+100x15 1590+90x24'}
      - {series: 'jeton_http_requests_seconds_bucket{route="introspect", le="2.5"}', values: '0+100x40'}
      - {series: 'jeton_http_requests_seconds_bucket{route="introspect", le="+Inf"}', values: '0+100x40'}
    alert_rule_test:
      - {alertname: JetonSlow, eval_time: 20m}
      - alertname: JetonSlow
        eval_time: 30m
        exp_alerts:
          - exp_labels: {route: "introspect"}
            exp_annotations: {summary: "The p99 of introspect is over 500 ms."}
  - interval: 1m
    input_series:
      - {series: 'jeton_partition_lag_seconds{partition="3"}', values: '1x5 6x14'}
    alert_rule_test:
      - {alertname: JetonPartitionBehind, eval_time: 6m}
      - alertname: JetonPartitionBehind
        eval_time: 8m
        exp_alerts:
          - exp_labels: {partition: "3"}
            exp_annotations: {summary: "Partition 3 is too far behind to be served."}
  - interval: 1m
    input_series:
      - {series: 'jeton_log_unreadable_total', values: '2x5 3x14'}
    alert_rule_test:
      - {alertname: JetonUnreadableRecord, eval_time: 5m}
      - alertname: JetonUnreadableRecord
        eval_time: 7m
        exp_alerts:
          - exp_annotations: {summary: "A record was skipped. Something other than Jeton may be writing to its topics."}
  - interval: 1m
    input_series:
      - {series: 'jeton_facts_total{reason="client_request"}', values: '0+99x20'}
      - {series: 'jeton_facts_total{reason="reuse"}', values: '0+1x5 30x14'}
    alert_rule_test:
      - {alertname: JetonTokenReuse, eval_time: 5m}
      - alertname: JetonTokenReuse
        eval_time: 7m
        exp_alerts:
          - exp_annotations: {summary: "Grants are ending through reuse: theft, or a client that needs a grace period."}
  - interval: 1m
    input_series:
      - {series: 'jeton_config_refused{instance="a"}', values: '0x5 1x14'}
    alert_rule_test:
      - {alertname: JetonConfigurationRefused, eval_time: 6m}
      - alertname: JetonConfigurationRefused
        eval_time: 8m
        exp_alerts:
          - exp_labels: {instance: "a"}
            exp_annotations: {summary: "a runs on an older configuration, and would not start with its file."}
  - interval: 1m
    input_series:
      - {series: 'jeton_region_lag_seconds{region="us", partition="0"}', values: '1x20'}
      - {series: 'jeton_region_lag_seconds{region="us", partition="1"}', values: '20x5 40x14'}
    alert_rule_test:
      - {alertname: JetonRegionBehind, eval_time: 6m}
      - alertname: JetonRegionBehind
        eval_time: 8m
        exp_alerts:
          - exp_labels: {region: "us"}
            exp_annotations: {summary: "Revocations from us are not arriving."}
  - interval: 1m
    input_series:
      - {series: 'jeton_regions_ignored', values: '0x5 1x14'}
    alert_rule_test:
      - {alertname: JetonRegionIgnored, eval_time: 6m}
      - alertname: JetonRegionIgnored
        eval_time: 8m
        exp_alerts:
          - exp_annotations: {summary: "A mirrored region does not match this one. The processor's log says how."}
  - interval: 1m
    input_series:
      - {series: 'jeton_clock_skew_seconds{instance="a"}', values: '0.1x5 -2x14'}
    alert_rule_test:
      - {alertname: JetonClockSkew, eval_time: 5m}
      - alertname: JetonClockSkew
        eval_time: 8m
        exp_alerts:
          - exp_labels: {instance: "a"}
            exp_annotations: {summary: "The clock of a is 2 s off the broker's."}
  - interval: 1m
    input_series:
      - {series: 'jeton_sweep_lag_seconds{partition="3"}', values: '5x5 90x14'}
    alert_rule_test:
      - {alertname: JetonSweepHeldBack, eval_time: 5m}
      - alertname: JetonSweepHeldBack
        eval_time: 7m
        exp_alerts:
          - exp_labels: {partition: "3"}
            exp_annotations: {summary: "Partition 3 has had a long stop, or a clock is ahead. If it is, correct it now."}
  - interval: 1m
    input_series:
      - {series: 'jeton_names_suspended', values: '0x5 1x14'}
    alert_rule_test:
      - {alertname: JetonNameSuspended, eval_time: 6m}
      - alertname: JetonNameSuspended
        eval_time: 8m
        exp_alerts:
          - exp_annotations: {summary: "A client or user has left the configuration. Put it back if that was a slip."}
  - interval: 1m
    input_series:
      - {series: 'jeton_config_outdated{instance="a"}', values: '1x20'}
    alert_rule_test:
      - {alertname: JetonConfigurationOutdated, eval_time: 9m}
      - alertname: JetonConfigurationOutdated
        eval_time: 11m
        exp_alerts:
          - exp_labels: {instance: "a"}
            exp_annotations: {summary: "a started with an older configuration than the other gateways have."}
  - interval: 1m
    input_series:
      - {series: 'jeton_registry_fullness', values: '0.7x15 0.8x15'}
    alert_rule_test:
      - {alertname: JetonRegistryFillingUp, eval_time: 20m}
      - alertname: JetonRegistryFillingUp
        eval_time: 27m
        exp_alerts:
          - exp_annotations: {summary: "The registry will soon refuse new clients."}
  - interval: 1m
    input_series:
      - {series: 'jeton_deliveries_waiting', values: '0x5 3x40'}
    alert_rule_test:
      - {alertname: JetonDeliveriesStuck, eval_time: 30m}
      - alertname: JetonDeliveriesStuck
        eval_time: 40m
        exp_alerts:
          - exp_annotations: {summary: "A receiver is not taking its logout tokens or security events. The console's Deliveries says which."}
  - interval: 1m
    input_series:
      - {series: 'jeton_deliveries_total{outcome="retried"}', values: '0+5x20'}
      - {series: 'jeton_deliveries_total{outcome="dropped"}', values: '0x5 1x14'}
    alert_rule_test:
      - {alertname: JetonDeliveriesLost, eval_time: 5m}
      - alertname: JetonDeliveriesLost
        eval_time: 7m
        exp_alerts:
          - exp_annotations: {summary: "A logout token or a security event has been given up. The console's Deliveries says why."}

# Prometheus rules, for nodes that are scraped as the job "jeton". Tune the thresholds to your traffic.
groups:
  - name: jeton
    rules:
      - alert: JetonDown
        expr: absent(up{job="jeton"} == 1)
        for: 1m
        annotations: {summary: 'No node answers, or Prometheus has no job "jeton".'}
      - alert: JetonNodeDown
        expr: up{job="jeton"} == 0
        for: 2m
        annotations: {summary: "{{ $labels.instance }} does not answer."}
      - alert: JetonUnavailable
        expr: >-
          sum(rate(jeton_http_requests_seconds_count{status="503", route!~"/health/.*"}[2m]))
          / sum(rate(jeton_http_requests_seconds_count[2m])) > 0.01
        for: 2m
        annotations: {summary: More than 1% of requests get 503.}
      - alert: JetonServerError
        expr: sum(increase(jeton_http_requests_seconds_count{status="500"}[10m])) > 0
        annotations: {summary: A request met a bug. The gateway's log has the cause.}
      - alert: JetonSlow
        expr: >-
          histogram_quantile(0.99, sum by (le, route)
          (rate(jeton_http_requests_seconds_bucket{route=~"access_token|introspect"}[5m]))) > 0.5
        for: 10m
        annotations: {summary: "The p99 of {{ $labels.route }} is over 500 ms."}
      - alert: JetonPartitionBehind
        expr: max by (partition) (jeton_partition_lag_seconds) > 5
        for: 1m
        annotations: {summary: "Partition {{ $labels.partition }} is too far behind to be served."}
      - alert: JetonUnreadableRecord
        expr: sum(increase(jeton_log_unreadable_total[10m])) > 0
        annotations: {summary: A record was skipped. Something other than Jeton may be writing to its topics.}
      - alert: JetonTokenReuse
        expr: sum(increase(jeton_facts_total{reason="reuse"}[10m])) > 10
        annotations: {summary: "Grants are ending through reuse: theft, or a client that needs a grace period."}
      - alert: JetonConfigurationRefused
        expr: jeton_config_refused > 0
        for: 1m
        annotations: {summary: "{{ $labels.instance }} runs on an older configuration, and would not start with its file."}
      - alert: JetonRegionBehind
        expr: max by (region) (jeton_region_lag_seconds) > 30
        for: 1m
        annotations: {summary: "Revocations from {{ $labels.region }} are not arriving."}
      - alert: JetonRegionIgnored
        expr: jeton_regions_ignored > 0
        for: 1m
        annotations: {summary: A mirrored region does not match this one. The processor's log says how.}
      - alert: JetonClockSkew
        expr: abs(jeton_clock_skew_seconds) > 0.25
        for: 30s
        annotations: {summary: "The clock of {{ $labels.instance }} is {{ $value }} s off the broker's."}
      - alert: JetonSweepHeldBack
        expr: max by (partition) (jeton_sweep_lag_seconds) > 60
        annotations: {summary: "Partition {{ $labels.partition }} has had a long stop, or a clock is ahead. If it is, correct it now."}
      - alert: JetonNameSuspended
        expr: max(jeton_names_suspended) > 0
        for: 1m
        annotations: {summary: A client or user has left the configuration. Put it back if that was a slip.}
      - alert: JetonConfigurationOutdated
        expr: jeton_config_outdated > 0
        for: 10m
        annotations: {summary: "{{ $labels.instance }} started with an older configuration than the other gateways have."}
      - alert: JetonRegistryFillingUp
        expr: max(jeton_registry_fullness) > 0.75
        for: 10m
        annotations: {summary: The registry will soon refuse new clients.}
      - alert: JetonDeliveriesStuck
        expr: max(min_over_time(jeton_deliveries_waiting[30m])) > 0
        annotations: {summary: A receiver is not taking its logout tokens or security events. The console's Deliveries says which.}
      - alert: JetonDeliveriesLost
        expr: sum(increase(jeton_deliveries_total{outcome=~"failed|dropped"}[10m])) > 0
        annotations: {summary: A logout token or a security event has been given up. The console's Deliveries says why.}

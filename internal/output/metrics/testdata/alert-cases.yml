# For `promtool test rules`: all is well for half an hour, and then everything fails.
rule_files: [alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'pcepdump_findings_total{rule="error-missing",severity="error"}', values: 0x35 1x10}
      - {series: 'pcepdump_findings_total{rule="update-unanswered",severity="warning"}', values: 0+1x45}
      - {series: pcepdump_unprotected_groups, values: 0x30 2x15}
      - {series: 'pcepdump_sessions{state="up"}', values: 3x30 2x15}
      - {series: pcepdump_dropped_packets_total, values: 0x30 0+9x15}
      - {series: pcepdump_gaps_total, values: 0x45}
      - {series: 'pcepdump_answer_duration_seconds_bucket{request="PCUpd",responder="pcc",le="1"}', values: 0+1x30 30x15}
      - {series: 'pcepdump_answer_duration_seconds_bucket{request="PCUpd",responder="pcc",le="30"}', values: 0+1x45}
      - {series: 'pcepdump_answer_duration_seconds_bucket{request="PCUpd",responder="pcc",le="+Inf"}', values: 0+1x45}
    promql_expr_test:
      - expr: count(ALERTS)
        eval_time: 29m
        exp_samples: []
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 42m
        exp_samples:
          - {labels: '{alertname="PCEPRuleBroken"}', value: 1}
          - {labels: '{alertname="PCEPProtectionLost"}', value: 1}
          - {labels: '{alertname="PCEPSessionLost"}', value: 1}
          - {labels: '{alertname="PCEPAnswersSlow"}', value: 1}
          - {labels: '{alertname="PCEPCaptureIncomplete"}', value: 1}

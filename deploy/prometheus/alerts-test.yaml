# promtool test rules deploy/prometheus/alerts-test.yaml
rule_files:
  - alerts.yaml

tests:
  # A busy service with a standby raises nothing.
  - interval: 1m
    input_series:
      - {series: 'beamwright_coordinator_leading{instance="a"}', values: 1x70}
      - {series: 'beamwright_coordinator_leading{instance="b"}', values: 0x70}
      - {series: 'beamwright_broker_up', values: 1x70}
      - {series: 'beamwright_tasks_backlog', values: 12x70}
      - {series: 'beamwright_cluster_threads', values: 8x70}
      - {series: 'beamwright_task_time_seconds_count', values: 0+90x70}
      - {series: 'beamwright_task_queue_wait_seconds_bucket{le="60.0"}', values: 0+90x70}
      - {series: 'beamwright_task_queue_wait_seconds_bucket{le="+Inf"}', values: 0+90x70}
      - {series: 'beamwright_task_retries_total', values: 0+0.1x70}
      - {series: 'beamwright_worker_dead_letters_total', values: 3x70}
      - {series: 'beamwright_job_latency_seconds_count{outcome="done"}', values: 0+1x70}
      - {series: 'beamwright_intake_up', values: 1x70}
      - {series: 'beamwright_data_free_bytes', values: 90000000000x70}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 65m
        exp_samples: []

  # Nor does an idle one without workers.
  - interval: 1m
    input_series:
      - {series: 'beamwright_coordinator_leading', values: 1x70}
      - {series: 'beamwright_tasks_backlog', values: 0x70}
      - {series: 'beamwright_cluster_threads', values: 0x70}
      - {series: 'beamwright_task_time_seconds_count', values: 5x70}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 65m
        exp_samples: []

  # Kafka is gone, and with it the lease.
  - interval: 1m
    input_series:
      - {series: 'beamwright_coordinator_leading', values: 1 0x10}
      - {series: 'beamwright_broker_up', values: 1 0x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 5m
        exp_samples:
          - {labels: '{alertname="BeamwrightNoLeader"}', value: 1}
          - {labels: '{alertname="BeamwrightBrokerUnreachable"}', value: 1}

  # The workers are gone.
  - interval: 1m
    input_series:
      - {series: 'beamwright_coordinator_leading', values: 1x70}
      - {series: 'beamwright_tasks_backlog', values: 4x70}
      - {series: 'beamwright_cluster_threads', values: 0x70}
      - {series: 'beamwright_task_time_seconds_count', values: 5x70}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 65m
        exp_samples:
          - {labels: '{alertname="BeamwrightNoWorkers"}', value: 1}
          - {labels: '{alertname="BeamwrightStalled"}', value: 1}

  # Tasks wait for minutes.
  - interval: 1m
    input_series:
      - {series: 'beamwright_coordinator_leading', values: 1x70}
      - {series: 'beamwright_task_queue_wait_seconds_bucket{le="60.0"}', values: 0+1x30}
      - {series: 'beamwright_task_queue_wait_seconds_bucket{le="180.0"}', values: 0+9x30}
      - {series: 'beamwright_task_queue_wait_seconds_bucket{le="+Inf"}', values: 0+9x30}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="BeamwrightTooFewWorkers"}', value: 1}

  # Poison tasks fail their jobs.
  - interval: 1m
    input_series:
      - {series: 'beamwright_coordinator_leading', values: 1x70}
      - {series: 'beamwright_task_retries_total', values: 0+2x20}
      - {series: 'beamwright_worker_dead_letters_total', values: 0x5 1x10}
      - {series: 'beamwright_job_latency_seconds_count{outcome="failed"}', values: 0x5 1x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="BeamwrightTasksRetried"}', value: 1}
          - {labels: '{alertname="BeamwrightDeadLetters"}', value: 1}
          - {labels: '{alertname="BeamwrightJobFailed"}', value: 1}

  # Orthanc is down, the disk is filling and a case is held.
  - interval: 1m
    input_series:
      - {series: 'beamwright_coordinator_leading', values: 1x70}
      - {series: 'beamwright_intake_up{source="orthanc"}', values: 0x10}
      - {series: 'beamwright_data_free_bytes', values: 1000000000x10}
      - {series: 'beamwright_jobs{state="held"}', values: 1x10}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="BeamwrightIntakeDown"}', value: 1}
          - {labels: '{alertname="BeamwrightCaseHeld"}', value: 1}
          - {labels: '{alertname="BeamwrightDiskLow"}', value: 1}

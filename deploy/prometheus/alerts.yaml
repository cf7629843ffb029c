groups:
  - name: beamwright
    rules:
      - alert: BeamwrightNoLeader
        expr: absent(beamwright_coordinator_leading == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No coordinator is driving jobs. See the coordinator's log and its /readyz.

      - alert: BeamwrightBrokerUnreachable
        expr: beamwright_broker_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Kafka does not answer the coordinator. Jobs wait until it does.

      - alert: BeamwrightNoWorkers
        expr: sum(beamwright_tasks_backlog) > 0 and max(beamwright_cluster_threads) == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Tasks are waiting and no worker is connected.

      - alert: BeamwrightStalled
        expr: sum(min_over_time(beamwright_tasks_backlog[30m])) > 0 and sum(increase(beamwright_task_time_seconds_count[30m])) == 0
        for: 30m
        labels: {severity: critical}
        annotations:
          summary: Tasks are out and none has ended for an hour. Restart the workers that are busy.

      - alert: BeamwrightTooFewWorkers
        expr: histogram_quantile(0.95, sum by (le) (rate(beamwright_task_queue_wait_seconds_bucket[10m]))) > 60
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Tasks wait more than a minute for a worker. Ask `beamwright capacity` how many to add.

      - alert: BeamwrightTasksRetried
        expr: sum(increase(beamwright_task_retries_total[15m])) > 10
        labels: {severity: warning}
        annotations:
          summary: Tasks are often handed out again. Workers may be running out of memory or freezing.

      - alert: BeamwrightDeadLetters
        expr: sum(increase(beamwright_worker_dead_letters_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A task was given up. The topic beamwright.dead-letters has the reason.

      - alert: BeamwrightJobFailed
        expr: sum(increase(beamwright_job_latency_seconds_count{outcome="failed"}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A job has failed. The coordinator's page has the reason.

      - alert: BeamwrightCaseHeld
        expr: beamwright_jobs{state="held"} > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A case is held until a person has looked at it. The coordinator's page has the reason.

      - alert: BeamwrightIntakeDown
        expr: beamwright_intake_up == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Cases from {{ $labels.source }} cannot be read or stored.

      - alert: BeamwrightDiskLow
        expr: beamwright_data_free_bytes < 5e9
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The coordinator's data folder has less than 5 GB free.

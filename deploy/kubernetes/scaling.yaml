# Kafka's own lag would not do: the coordinator holds tasks back, so that jobs share the workers fairly.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker
spec:
  scaleTargetRef: {name: worker}
  minReplicaCount: 1
  # The coordinator's 16 jobs have 4 evaluations out each.
  maxReplicaCount: 16
  # While the metric cannot be had, this many workers run.
  fallback: {failureThreshold: 3, replicas: 4}
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # A worker that leaves takes its cache of beams with it.
        scaleDown: {stabilizationWindowSeconds: 600}
  triggers:
    - type: prometheus
      metricType: AverageValue
      metadata:
        serverAddress: http://prometheus-operated.monitoring:9090
        query: sum(max_over_time(beamwright_tasks_backlog{namespace="beamwright"}[1m]))
        # Otherwise a missing metric counts as no backlog.
        ignoreNullValues: "false"
        # The threads of one worker.
        threshold: "4"

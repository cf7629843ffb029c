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
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # A worker that leaves takes its cache of beams with it.
        scaleDown: {stabilizationWindowSeconds: 600}
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus-operated.monitoring:9090
        query: sum(max_over_time(beamwright_tasks_backlog{namespace="beamwright"}[1m]))
        # The threads of one worker.
        threshold: "4"

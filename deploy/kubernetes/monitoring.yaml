apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: coordinator
spec:
  selector:
    matchLabels: {app: beamwright-coordinator}
  podMetricsEndpoints:
    - port: http
      interval: 15s
      authorization:
        credentials: {name: beamwright, key: token}
---
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: worker
spec:
  selector:
    matchLabels: {app: beamwright-worker}
  podMetricsEndpoints:
    - port: metrics
      interval: 15s

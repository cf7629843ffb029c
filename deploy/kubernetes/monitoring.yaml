# kube-prometheus-stack takes only the monitors whose "release" is the name that Helm installed it under.
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: coordinator
  labels: {release: kube-prometheus-stack}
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
  labels: {release: kube-prometheus-stack}
spec:
  selector:
    matchLabels: {app: beamwright-worker}
  podMetricsEndpoints:
    - port: metrics
      interval: 15s

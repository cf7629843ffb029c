# Needs a Kafka cluster, KEDA, the Prometheus operator and the secret "beamwright". docs/deployment.md has the steps.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: beamwright
resources:
  - coordinator.yaml
  - worker.yaml
  - scaling.yaml
  - monitoring.yaml
images:
  - name: beamwright
    newTag: 0.2.0
configMapGenerator:
  - name: beamwright
    literals:
      - BROKER=kafka-bootstrap.kafka:9093

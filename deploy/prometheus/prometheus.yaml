global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yaml

scrape_configs:
  - job_name: beamwright-coordinator
    authorization:
      credentials_file: /run/secrets/token
    static_configs:
      - targets: ["coordinator:8080"]

  # Compose gives the name one address for each replica.
  - job_name: beamwright-worker
    dns_sd_configs:
      - names: [worker]
        type: A
        port: 9400

apiVersion: 1
providers:
  - name: Beamwright
    type: file
    options:
      path: /etc/grafana/dashboards

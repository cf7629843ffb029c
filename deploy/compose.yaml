# One machine: Kafka, the coordinator, workers, Orthanc, Prometheus and Grafana. docs/deployment.md has the steps.
# Every published port is on loopback.
services:
  kafka:
    image: apache/kafka:4.4.0
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_MIN_ISR: "1"
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "localhost:9092", --list]
      interval: 30s
      timeout: 20s
      retries: 5

  # Each of these two has a tag of its own, because two builds of one tag collide. They share their layers.
  coordinator:
    image: beamwright-coordinator:0.2.0
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    command:
      - serve
      - --broker=kafka:9092
      - --bind=0.0.0.0
      - --token-file=/run/secrets/token
      - --data=/data
      - --orthanc=http://orthanc:8042
      - --rules=/etc/beamwright/rules.yaml
    environment:
      BEAMWRIGHT_ORTHANC_LOGIN: beamwright:${ORTHANC_PASSWORD:?set it in deploy/.env}
    secrets: [token]
    mem_limit: 4g
    volumes:
      - jobs:/data
      - ../examples/rules.yaml:/etc/beamwright/rules.yaml:ro
    ports: ["127.0.0.1:8080:8080"]
    depends_on:
      kafka: {condition: service_healthy}
      orthanc: {condition: service_started}

  worker:
    image: beamwright-worker:0.2.0
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    restart: unless-stopped
    command:
      - worker
      - --broker=kafka:9092
      - --threads=2
      - --metrics-host=0.0.0.0
      - --metrics-port=9400
    mem_limit: 6g
    # Longer than --drain-seconds.
    stop_grace_period: 320s
    deploy:
      replicas: 2
    depends_on:
      kafka: {condition: service_healthy}

  orthanc:
    image: orthancteam/orthanc:24.12.0
    restart: unless-stopped
    environment:
      ORTHANC__REMOTE_ACCESS_ALLOWED: "true"
      ORTHANC__STORAGE_DIRECTORY: /var/lib/orthanc/db
      ORTHANC__AUTHENTICATION_ENABLED: "true"
      ORTHANC__REGISTERED_USERS: '{"beamwright": "${ORTHANC_PASSWORD:?set it in deploy/.env}"}'
    volumes:
      - orthanc:/var/lib/orthanc/db
    ports: ["127.0.0.1:4242:4242", "127.0.0.1:8042:8042"]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    # The image would look for prometheus.yml.
    command:
      - --config.file=/etc/prometheus/prometheus.yaml
      - --storage.tsdb.path=/prometheus
    secrets: [token]
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it in deploy/.env}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/beamwright.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/beamwright.yaml:ro
      - ./grafana/dashboard.json:/etc/grafana/dashboards/beamwright.json:ro
    ports: ["127.0.0.1:3000:3000"]

secrets:
  token:
    file: ./secrets/token

volumes:
  jobs:
  kafka:
  orthanc:
  prometheus:

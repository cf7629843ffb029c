package org.beamwright.cli.cluster;

import org.beamwright.proto.kafka.KafkaAccess;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.testcontainers.kafka.KafkaContainer;

/** The suite on Apache's own image. It takes -Dbeamwright.docker=true, so that no build uses a Docker engine unasked. */
@EnabledIfSystemProperty(named = "beamwright.docker", matches = "true")
class ContainerClusterTest extends ClusterSuite {
    private static KafkaContainer kafka;
    private static KafkaAccess access;

    @BeforeAll
    static void start() {
        String lockMillis = Long.toString(SharedBroker.LOCK.toMillis());
        kafka = new KafkaContainer("apache/kafka:4.4.0")
                .withEnv("KAFKA_SHARE_COORDINATOR_STATE_TOPIC_REPLICATION_FACTOR", "1")
                .withEnv("KAFKA_SHARE_COORDINATOR_STATE_TOPIC_MIN_ISR", "1")
                .withEnv("KAFKA_GROUP_SHARE_MIN_RECORD_LOCK_DURATION_MS", lockMillis)
                .withEnv("KAFKA_GROUP_SHARE_RECORD_LOCK_DURATION_MS", lockMillis);
        kafka.start();
        access = KafkaAccess.connect(kafka.getBootstrapServers());
    }

    @AfterAll
    static void stop() {
        if (kafka != null) {
            kafka.stop();
        }
    }

    @Override
    KafkaAccess access() {
        return access;
    }
}

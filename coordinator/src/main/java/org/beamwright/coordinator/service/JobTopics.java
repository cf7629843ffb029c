package org.beamwright.coordinator.service;

import java.time.Duration;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Topics;

/** The service's topics. */
public final class JobTopics {
    public static final String REQUESTS = "beamwright.job-requests";
    public static final String EVENTS = "beamwright.job-events";
    public static final String JOURNAL = "beamwright.jobs";
    static final String LEASE = "beamwright.coordinator";

    private JobTopics() {}

    static void create(KafkaAccess access) {
        String day = Long.toString(Duration.ofDays(1).toMillis());
        access.createTopics(Map.of(
                REQUESTS, Topics.keptFor(access.retention()),
                EVENTS, Topics.keptFor(access.retention()),
                LEASE, Topics.keptFor(Duration.ofHours(1)),
                JOURNAL,
                        Map.of(
                                TopicConfig.CLEANUP_POLICY_CONFIG,
                                TopicConfig.CLEANUP_POLICY_COMPACT,
                                // Kafka leaves durability to replicas, and a single broker has none.
                                TopicConfig.FLUSH_MESSAGES_INTERVAL_CONFIG,
                                "1",
                                TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG,
                                day,
                                TopicConfig.SEGMENT_MS_CONFIG,
                                day)));
    }
}

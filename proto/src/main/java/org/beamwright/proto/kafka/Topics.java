package org.beamwright.proto.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.beamwright.core.Internal;

/** The topics between coordinators and workers. Each has one partition, so that any worker can take any task. */
public final class Topics {
    /** The version of the task and result envelopes. */
    public static final int WIRE_VERSION = 1;

    public static final String TASKS = "beamwright.tasks";

    /** Tasks for one worker each. A cluster may lack this topic, and then all go by {@link #TASKS}. */
    @Internal
    public static final String DIRECTED = "beamwright.directed";

    public static final String RESULTS = "beamwright.results";
    public static final String VALUES = "beamwright.values";
    public static final String DEAD_LETTERS = "beamwright.dead-letters";
    public static final String CANCELLATIONS = "beamwright.cancellations";
    public static final String WORKERS = "beamwright.workers";

    /** The share group in which workers take tasks. */
    public static final String WORKER_GROUP = "beamwright-workers";

    public static final Duration DEFAULT_RETENTION = Duration.ofDays(3);
    public static final Duration HEARTBEAT_INTERVAL = Duration.ofSeconds(2);

    static final List<String> WITH_CASE_DATA = List.of(TASKS, RESULTS, VALUES, DEAD_LETTERS);

    private Topics() {}

    public static TopicPartition partition(String topic) {
        return new TopicPartition(topic, 0);
    }

    /** Returns the settings of a topic that forgets its records after so long, and at most an hour more. */
    public static Map<String, String> keptFor(Duration retention) {
        return Map.of(
                TopicConfig.CLEANUP_POLICY_CONFIG,
                TopicConfig.CLEANUP_POLICY_DELETE,
                TopicConfig.RETENTION_MS_CONFIG,
                Long.toString(retention.toMillis()),
                // Kafka deletes whole segments, and by default a quiet topic fills one for a week.
                TopicConfig.SEGMENT_MS_CONFIG,
                Long.toString(Duration.ofHours(1).toMillis()),
                // The broker's clock decides, whatever the senders' clocks say.
                TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
                "LogAppendTime");
    }

    static Map<String, Map<String, String>> all(Duration retention) {
        Map<String, Map<String, String>> topics = new TreeMap<>();
        WITH_CASE_DATA.forEach(topic -> topics.put(topic, keptFor(retention)));
        topics.put(CANCELLATIONS, keptFor(retention));
        topics.put(WORKERS, keptFor(Duration.ofMinutes(10)));
        return topics;
    }
}

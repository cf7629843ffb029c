package org.beamwright.proto.kafka;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeFeaturesOptions;
import org.apache.kafka.clients.admin.FeatureMetadata;
import org.apache.kafka.clients.admin.FinalizedVersionRange;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.SupportedVersionRange;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.beamwright.core.InputException;
import org.beamwright.core.task.Workers;

/** Gives a cluster the topics and group settings that it lacks. Any number of processes may do so at once. */
final class ClusterSetup {
    private static final short REPLICAS = 3;
    private static final String OFFSET_RESET = "share.auto.offset.reset";
    private static final Duration RETRY_PAUSE = Duration.ofMillis(100);
    private static final int RETRIES = 600;

    /** A directed task is taken at once or never. This is less than any --retention-hours. */
    private static final Duration DIRECTED_RETENTION = Duration.ofMinutes(10);

    /** The level of 4.2-IV0. */
    private static final int METADATA_OF_KAFKA_4_2 = 28;

    private final Admin admin;

    ClusterSetup(Admin admin) {
        this.admin = admin;
    }

    void requireShareGroups(Duration timeout) {
        DescribeFeaturesOptions options = new DescribeFeaturesOptions().timeoutMs((int) timeout.toMillis());
        FeatureMetadata features = await(admin.describeFeatures(options).featureMetadata());
        requireVersions(
                Optional.ofNullable(features.finalizedFeatures().get("share.version"))
                        .map(FinalizedVersionRange::maxVersionLevel)
                        .orElse((short) 0),
                Optional.ofNullable(features.supportedFeatures().get("metadata.version"))
                        .map(SupportedVersionRange::maxVersion)
                        .orElse((short) 0));
    }

    /** The newest metadata version that a broker supports tells its release, whichever the cluster has switched on. */
    static void requireVersions(int shareVersion, int newestMetadataVersion) {
        if (newestMetadataVersion < METADATA_OF_KAFKA_4_2) {
            throw new InputException(
                    "the Kafka cluster is older than 4.2, so a worker could not renew its lock on a task; upgrade it to Kafka 4.2 or later");
        }
        if (shareVersion < 1) {
            throw new InputException(
                    "the Kafka cluster has no share groups; it needs Kafka 4.2 or later with the feature share.version=1");
        }
    }

    /** Returns how long the cluster keeps case data. */
    Duration prepare(Map<String, Map<String, String>> furtherTopics) {
        // Before the topics: once they exist a worker may join, and it would skip the tasks already there.
        deliverEarlierTasks();
        Map<String, Map<String, String>> topics = Topics.all(Topics.DEFAULT_RETENTION);
        topics.putAll(furtherTopics);
        try {
            topics.put(Topics.DIRECTED, Topics.keptFor(DIRECTED_RETENTION));
            createTopics(topics);
        } catch (AuthorizationException mayOnlyUseTopics) {
            // An earlier release set this cluster up, and it works without the newer topic.
            topics.remove(Topics.DIRECTED);
            createTopics(topics);
        }
        ConfigResource values = new ConfigResource(ConfigResource.Type.TOPIC, Topics.VALUES);
        return Duration.ofMillis(Long.parseLong(patiently(() -> settings(values))
                .get(TopicConfig.RETENTION_MS_CONFIG)
                .value()));
    }

    void createTopics(Map<String, Map<String, String>> settingsByName) {
        Map<String, Map<String, String>> missing = new TreeMap<>(settingsByName);
        missing.keySet()
                .removeAll(await(admin.listTopics(new ListTopicsOptions().listInternal(true))
                        .names()));
        if (!missing.isEmpty()) {
            patiently(() -> create(missing));
        }
    }

    void retain(Duration time) {
        for (String topic : Topics.WITH_CASE_DATA) {
            set(
                    new ConfigResource(ConfigResource.Type.TOPIC, topic),
                    TopicConfig.RETENTION_MS_CONFIG,
                    Long.toString(time.toMillis()));
        }
    }

    private boolean create(Map<String, Map<String, String>> settingsByName) {
        // With fewer brokers in sight the cluster's own default holds, so one that is still forming makes us wait.
        boolean replicated = await(admin.describeCluster().nodes()).size() >= REPLICAS;
        List<NewTopic> topics = new ArrayList<>();
        settingsByName.forEach((name, given) -> {
            Map<String, String> settings = new HashMap<>(given);
            if (replicated) {
                settings.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, "2");
            }
            topics.add(new NewTopic(name, Optional.of(1), replicated ? Optional.of(REPLICAS) : Optional.empty())
                    .configs(settings));
        });
        boolean createdAll = true;
        for (KafkaFuture<Void> creation : admin.createTopics(topics).values().values()) {
            try {
                await(creation);
            } catch (TopicExistsException anotherProcessWasFirst) {
                createdAll = false;
            }
        }
        return createdAll;
    }

    private void deliverEarlierTasks() {
        ConfigResource group = new ConfigResource(ConfigResource.Type.GROUP, Topics.WORKER_GROUP);
        if (!settings(group).get(OFFSET_RESET).value().equals("earliest")) {
            set(group, OFFSET_RESET, "earliest");
        }
    }

    private Config settings(ConfigResource resource) {
        return await(admin.describeConfigs(List.of(resource)).all())
                .values()
                .iterator()
                .next();
    }

    private void set(ConfigResource resource, String name, String value) {
        AlterConfigOp change = new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET);
        await(admin.incrementalAlterConfigs(Map.of(resource, List.of(change))).all());
    }

    /** Retries while brokers are still joining, or have not yet heard of a new topic. */
    private static <T> T patiently(Supplier<T> request) {
        for (int attempt = 0; attempt < RETRIES; attempt++) {
            try {
                return request.get();
            } catch (InvalidReplicationFactorException | UnknownTopicOrPartitionException notYet) {
                Daemons.pause(attempt < 10 ? RETRY_PAUSE.dividedBy(10) : RETRY_PAUSE);
            }
        }
        return request.get();
    }

    private static <T> T await(KafkaFuture<T> answer) {
        return Workers.await(answer.toCompletionStage().toCompletableFuture());
    }
}

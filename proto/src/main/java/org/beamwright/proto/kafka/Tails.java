package org.beamwright.proto.kafka;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;

/** Reads the later part of a topic, without a consumer group. */
public final class Tails {
    private Tails() {}

    /** Returns a consumer whose long polls cost nothing while the topics are quiet. */
    public static Consumer<byte[], byte[]> follower(KafkaAccess access, String... topics) {
        Consumer<byte[], byte[]> consumer = access.consumer(Map.of("fetch.min.bytes", 1, "fetch.max.wait.ms", 1000));
        consumer.assign(Arrays.stream(topics).map(Topics::partition).toList());
        return consumer;
    }

    /** Moves to the first record written at or after the time, or else to the end. */
    public static void seek(Consumer<byte[], byte[]> consumer, String topic, Instant since) {
        TopicPartition partition = Topics.partition(topic);
        long end = end(consumer, partition);
        OffsetAndTimestamp first = consumer.offsetsForTimes(Map.of(partition, Math.max(0, since.toEpochMilli())))
                .get(partition);
        consumer.seek(partition, first == null ? end : first.offset());
    }

    /** Hands over every record from the time until now. */
    public static void scan(
            KafkaAccess access,
            String topic,
            Instant since,
            java.util.function.Consumer<ConsumerRecord<byte[], byte[]>> reader) {
        Consumer<byte[], byte[]> consumer = follower(access, topic);
        try {
            TopicPartition partition = Topics.partition(topic);
            seek(consumer, topic, since);
            long end = end(consumer, partition);
            while (consumer.position(partition) < end) {
                consumer.poll(Duration.ofSeconds(1)).forEach(reader);
            }
        } finally {
            abandon(consumer);
        }
    }

    /** Closes a consumer that has nothing to commit, without waiting for its open fetch. */
    public static void abandon(Consumer<byte[], byte[]> consumer) {
        try {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        } catch (InterruptException closedAllTheSame) {
            Thread.currentThread().interrupt();
        }
    }

    private static long end(Consumer<byte[], byte[]> consumer, TopicPartition partition) {
        return Objects.requireNonNull(consumer.endOffsets(List.of(partition)).get(partition));
    }
}

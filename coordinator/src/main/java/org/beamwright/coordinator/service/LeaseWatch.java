package org.beamwright.coordinator.service;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Tails;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.CoordinatorLease;

/** Knows whether another coordinator may still be driving jobs. It times leases from when it saw them, so no clocks need agree. */
final class LeaseWatch implements AutoCloseable {
    private static final TopicPartition PARTITION = Topics.partition(JobTopics.LEASE);
    /** Enough to reach back past transaction markers to the last lease. */
    private static final int LOOK_BACK = 16;

    private static final Duration CATCH_UP = Duration.ofSeconds(10);

    private final Consumer<byte[], byte[]> consumer;
    private final String self;
    private final Map<String, Long> endNanosByHolder = new HashMap<>();
    private boolean placed;

    LeaseWatch(KafkaAccess access, String self) {
        consumer = Tails.follower(access, JobTopics.LEASE);
        this.self = self;
    }

    /** Reads the leases written so far, and says whether one of another coordinator still runs. */
    boolean anotherMayLead() {
        long asked = System.nanoTime();
        long end =
                Objects.requireNonNull(consumer.endOffsets(List.of(PARTITION)).get(PARTITION));
        if (!placed) {
            long first = Objects.requireNonNull(
                    consumer.beginningOffsets(List.of(PARTITION)).get(PARTITION));
            consumer.seek(PARTITION, Math.max(first, end - LOOK_BACK));
            placed = true;
        }
        // Our own renewals move the end, so a single poll could stay one step behind it for ever.
        while (consumer.position(PARTITION) < end && System.nanoTime() - asked < CATCH_UP.toNanos()) {
            consumer.poll(Duration.ofMillis(200)).forEach(record -> saw(record.value()));
        }
        endNanosByHolder.values().removeIf(endNanos -> endNanos - asked <= 0);
        return !endNanosByHolder.isEmpty() || consumer.position(PARTITION) < end;
    }

    @Override
    public void close() {
        Tails.abandon(consumer);
    }

    private void saw(byte[] bytes) {
        try {
            CoordinatorLease lease = CoordinatorLease.parseFrom(bytes);
            if (lease.getMillis() == 0) {
                endNanosByHolder.remove(lease.getHolder());
            } else if (!lease.getHolder().equals(self)) {
                endNanosByHolder.put(
                        lease.getHolder(), System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(lease.getMillis()));
            }
        } catch (InvalidProtocolBufferException e) {
            throw new UnreadableMessageException("a record on " + JobTopics.LEASE + " is damaged: " + e.getMessage());
        }
    }
}

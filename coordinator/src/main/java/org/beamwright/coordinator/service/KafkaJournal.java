package org.beamwright.coordinator.service;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.beamwright.proto.Payload;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Tails;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.CoordinatorLease;
import org.beamwright.proto.v1.JobEvent;
import org.beamwright.proto.v1.JournalEntry;
import org.jspecify.annotations.Nullable;

/**
 * The journal of one term of leadership. Every coordinator writes under the same transactional id, so once another has
 * opened the journal, the broker refuses this one's writes. After any failed write the term is over: what counted is
 * then known only by reading the journal again.
 */
final class KafkaJournal implements Journal, AutoCloseable {
    private static final String TRANSACTIONAL_ID = "beamwright-coordinator";

    private final KafkaAccess access;
    private final Producer<byte[], byte[]> producer;
    private final CoordinatorLease lease;
    private volatile long leaseEndNanos = System.nanoTime();
    private volatile @Nullable RefusedException broken;

    /** Fences every earlier coordinator. */
    KafkaJournal(KafkaAccess access, CoordinatorLease lease) {
        this.access = access;
        this.lease = lease;
        producer = access.producer(Map.of("transactional.id", TRANSACTIONAL_ID, "enable.idempotence", true));
        try {
            producer.initTransactions();
        } catch (RuntimeException e) {
            producer.close(Duration.ZERO);
            throw e;
        }
    }

    /** Returns the latest entry of each key. */
    Map<String, JournalEntry> read() {
        Map<String, ByteString> latest = new HashMap<>();
        TopicPartition partition = Topics.partition(JobTopics.JOURNAL);
        Consumer<byte[], byte[]> consumer = access.consumer(Map.of("isolation.level", "read_committed"));
        try {
            consumer.assign(List.of(partition));
            while (consumer.position(partition)
                    < Objects.requireNonNull(
                            consumer.endOffsets(List.of(partition)).get(partition))) {
                consumer.poll(Duration.ofMillis(200)).forEach(record -> apply(record, latest));
            }
            return latest.entrySet().stream()
                    .collect(Collectors.toMap(Map.Entry::getKey, entry -> parse(entry.getValue())));
        } finally {
            Tails.abandon(consumer);
        }
    }

    @Override
    public void write(String key, @Nullable JournalEntry entry, @Nullable JobEvent event) {
        ProducerRecord<byte[], byte[]> written = record(JobTopics.JOURNAL, key, entry);
        commit(event == null ? List.of(written) : List.of(written, record(event)));
    }

    @Override
    public void writeAll(Map<String, JournalEntry> entries) {
        if (!entries.isEmpty()) {
            commit(entries.entrySet().stream()
                    .map(each -> record(JobTopics.JOURNAL, each.getKey(), each.getValue()))
                    .toList());
        }
    }

    @Override
    public void announce(JobEvent event) {
        commit(List.of(record(event)));
    }

    @Override
    public boolean leaseHolds() {
        return broken == null && leaseEndNanos - System.nanoTime() > 0;
    }

    /** Extends the lease. It counts from before the write, so it ends here before it can end for a standby. */
    void renew() {
        long began = System.nanoTime();
        commit(List.of(record(JobTopics.LEASE, lease.getHolder(), lease)));
        leaseEndNanos = began + TimeUnit.MILLISECONDS.toNanos(lease.getMillis());
    }

    /** Lets the next coordinator lead at once. */
    void resign() {
        leaseEndNanos = System.nanoTime();
        if (broken == null) {
            commit(List.of(record(
                    JobTopics.LEASE,
                    lease.getHolder(),
                    lease.toBuilder().setMillis(0).build())));
        }
    }

    @Override
    public void close() {
        broken = new RefusedException(
                RefusedException.Reason.NOT_LEADING, "this coordinator no longer leads; try again");
        producer.close(Duration.ZERO);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The commit fails if any send does.
    private synchronized void commit(List<ProducerRecord<byte[], byte[]>> records) {
        RefusedException earlier = broken;
        if (earlier != null) {
            throw earlier;
        }
        try {
            producer.beginTransaction();
            records.forEach(producer::send);
            producer.commitTransaction();
        } catch (KafkaException | IllegalStateException e) {
            RefusedException refusal = new RefusedException(
                    RefusedException.Reason.NOT_LEADING,
                    "this coordinator can no longer write the journal: " + KafkaAccess.rootCause(e));
            broken = refusal;
            throw refusal;
        }
    }

    private static void apply(ConsumerRecord<byte[], byte[]> record, Map<String, ByteString> latest) {
        String key = new String(record.key(), StandardCharsets.UTF_8);
        if (record.value() == null) {
            latest.remove(key);
        } else {
            latest.put(key, ByteString.copyFrom(record.value()));
        }
    }

    private static JournalEntry parse(ByteString bytes) {
        JournalEntry entry = new Payload(bytes).as(JournalEntry.parser());
        if (Integer.compareUnsigned(entry.getVersion(), VERSION) > 0) {
            throw UnreadableMessageException.newer("journal version " + entry.getVersion());
        }
        return entry;
    }

    private static ProducerRecord<byte[], byte[]> record(JobEvent event) {
        return record(JobTopics.EVENTS, event.getJob().getId(), event);
    }

    private static ProducerRecord<byte[], byte[]> record(String topic, String key, @Nullable Message value) {
        return new ProducerRecord<>(
                topic, 0, key.getBytes(StandardCharsets.UTF_8), value == null ? null : value.toByteArray());
    }
}

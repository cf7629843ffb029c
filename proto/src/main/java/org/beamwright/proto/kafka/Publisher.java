package org.beamwright.proto.kafka;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.RetriableException;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.v1.Body;
import org.beamwright.proto.v1.DeadLetter;
import org.beamwright.proto.v1.ValueLocation;

/** Writes to Beamwright's topics. Readers ignore duplicates, so a write is simply repeated until it is acknowledged. */
public final class Publisher implements AutoCloseable {
    static final int INLINE_BYTES = 64 << 10;
    /** Half of Kafka's default limit on a record, so that no broker needs changing. */
    static final int CHUNK_BYTES = 512 << 10;

    private static final int DEAD_LETTER_BYTES = 256 << 10;

    private final Producer<byte[], byte[]> producer;

    public Publisher(KafkaAccess access) {
        // Idempotence would buy nothing, and its producer id takes a new broker a while to hand out.
        producer = access.producer(Map.of("enable.idempotence", false, "request.timeout.ms", 10_000));
    }

    /** Returns once the broker has the record, however long the broker is away. An interrupt cancels the wait. */
    public void publish(String topic, String key, Message message) {
        persist(record(topic, key, message));
    }

    /** Tries once, without waiting for the answer. */
    public CompletableFuture<Long> offer(String topic, String key, Message message) {
        return send(record(topic, key, message));
    }

    public ValueLocation store(PackedValue value) {
        ValueLocation.Builder location =
                ValueLocation.newBuilder().setSha256(value.sha256()).setSizeBytes(value.sizeBytes());
        byte[] packed = value.compressed();
        for (int from = 0; from < packed.length; from += CHUNK_BYTES) {
            byte[] chunk = Arrays.copyOfRange(packed, from, Math.min(packed.length, from + CHUNK_BYTES));
            location.addOffsets(persist(
                    new ProducerRecord<>(Topics.VALUES, 0, value.sha256().toByteArray(), chunk)));
        }
        return location.build();
    }

    /** Returns the bytes in place if they are few, and otherwise stores them and returns where. */
    public Body body(ByteString bytes) {
        return bytes.size() <= INLINE_BYTES
                ? Body.newBuilder().setInline(bytes).build()
                : Body.newBuilder().setStored(store(PackedValue.of(bytes))).build();
    }

    /** Puts a task that is given up on the topic of dead letters, with the start of its record. */
    public void bury(DeadLetter.Builder letter, byte[] record) {
        letter.setRecord(ByteString.copyFrom(record, 0, Math.min(record.length, DEAD_LETTER_BYTES)));
        publish(Topics.DEAD_LETTERS, letter.getHeader().getJobId(), letter.build());
    }

    /** Gives records that are on their way a moment to arrive. */
    @Override
    public void close() {
        producer.close(Duration.ofSeconds(2));
    }

    private long persist(ProducerRecord<byte[], byte[]> record) {
        while (true) {
            try {
                return Workers.await(send(record));
            } catch (RetriableException brokerIsAway) {
                Daemons.pause(Duration.ofMillis(200));
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback hears the same.
    private CompletableFuture<Long> send(ProducerRecord<byte[], byte[]> record) {
        CompletableFuture<Long> offset = new CompletableFuture<>();
        producer.send(record, (written, failure) -> {
            if (failure == null) {
                offset.complete(written.offset());
            } else {
                offset.completeExceptionally(failure);
            }
        });
        return offset;
    }

    private static ProducerRecord<byte[], byte[]> record(String topic, String key, Message message) {
        return new ProducerRecord<>(topic, 0, key.getBytes(StandardCharsets.UTF_8), message.toByteArray());
    }
}

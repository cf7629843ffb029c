package org.beamwright.proto.kafka;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.common.TopicPartition;
import org.beamwright.proto.Payload;
import org.beamwright.proto.v1.Body;
import org.beamwright.proto.v1.ValueLocation;

/** Reads large values back from their chunks. */
public final class ValueFetcher {
    private static final TopicPartition VALUES = Topics.partition(Topics.VALUES);

    private final KafkaAccess access;

    public ValueFetcher(KafkaAccess access) {
        this.access = access;
    }

    public Payload read(Body body) {
        return body.hasStored() ? read(body.getStored()) : new Payload(body.getInline());
    }

    /** Waits for a broker that is away. */
    public Payload read(ValueLocation location) {
        Consumer<byte[], byte[]> consumer =
                access.consumer(Map.of("auto.offset.reset", "none", "max.poll.records", 1, "fetch.max.wait.ms", 100));
        try {
            consumer.assign(List.of(VALUES));
            ByteString chunks = ByteString.EMPTY;
            long position = -1;
            for (long offset : location.getOffsetsList()) {
                if (offset != position) {
                    consumer.seek(VALUES, offset);
                }
                chunks = chunks.concat(chunkAt(offset, consumer));
                position = offset + 1;
            }
            return new Payload(PackedValue.unpack(location, chunks));
        } catch (InvalidOffsetException e) {
            throw new ValueGoneException("it has expired");
        } finally {
            Tails.abandon(consumer);
        }
    }

    private static ByteString chunkAt(long offset, Consumer<byte[], byte[]> consumer) {
        while (true) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
                if (record.offset() == offset && record.value() != null) {
                    return UnsafeByteOperations.unsafeWrap(record.value());
                }
                throw new ValueGoneException("another record is in its place");
            }
            if (consumer.currentLag(VALUES).orElse(1) == 0) {
                throw new ValueGoneException("the topic ends before it");
            }
        }
    }
}

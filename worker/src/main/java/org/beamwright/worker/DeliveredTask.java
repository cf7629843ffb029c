package org.beamwright.worker;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.beamwright.proto.v1.TaskEnvelope;
import org.beamwright.proto.v1.TaskHeader;

/**
 * A record of the task topic as a worker got it.
 *
 * @param offset negative for a task that was directed to this worker, and that the broker does not watch
 * @param header empty if the record is no task
 * @param count 1 the first time that the broker hands it out
 */
record DeliveredTask(long offset, byte[] bytes, TaskHeader header, int count) {
    static DeliveredTask of(ConsumerRecord<byte[], byte[]> record) {
        byte[] bytes = Objects.requireNonNullElse(record.value(), new byte[0]);
        return new DeliveredTask(
                record.offset(), bytes, headerOf(bytes), record.deliveryCount().orElse((short) 1));
    }

    static DeliveredTask directed(long offset, byte[] bytes) {
        return new DeliveredTask(-1 - offset, bytes, headerOf(bytes), 1);
    }

    boolean isDirected() {
        return offset < 0;
    }

    boolean isTask() {
        return !header.getTaskId().isEmpty();
    }

    /** Lenient, so that even a task from a newer version can be answered. */
    private static TaskHeader headerOf(byte[] bytes) {
        try {
            return TaskEnvelope.parseFrom(bytes).getHeader();
        } catch (InvalidProtocolBufferException e) {
            return TaskHeader.getDefaultInstance();
        }
    }
}

package org.beamwright.worker;

import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.DirectedTask;

/** Picks out the tasks that coordinators direct to this worker. Only the heartbeats' thread uses it. */
final class DirectedTasks {
    private final String workerId;
    private final RunningTasks runningTasks;
    private boolean followed;

    DirectedTasks(String workerId, RunningTasks runningTasks) {
        this.workerId = workerId;
        this.runningTasks = runningTasks;
    }

    /** Adds their topic to the consumer of cancellations, once the cluster has it. */
    void follow(Consumer<byte[], byte[]> notices) {
        if (!followed
                && !notices.partitionsFor(Topics.DIRECTED, Topics.HEARTBEAT_INTERVAL)
                        .isEmpty()) {
            TopicPartition directed = Topics.partition(Topics.DIRECTED);
            notices.assign(List.of(Topics.partition(Topics.CANCELLATIONS), directed));
            notices.seekToEnd(List.of(directed));
            notices.position(directed, Topics.HEARTBEAT_INTERVAL);
            followed = true;
        }
    }

    /** True once no task that is directed here can be missed. */
    boolean areFollowed() {
        return followed;
    }

    /** @param threads how many tasks the worker may run at once */
    void hear(long offset, byte[] record, int threads) throws InvalidProtocolBufferException {
        DirectedTask task = DirectedTask.parseFrom(record);
        if (task.getWorkerId().equals(workerId)) {
            runningTasks.offerDirected(
                    DeliveredTask.directed(offset, task.getRecord().toByteArray()), threads);
        }
    }
}

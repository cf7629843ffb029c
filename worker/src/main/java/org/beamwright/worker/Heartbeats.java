package org.beamwright.worker;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.beamwright.core.task.Workspace;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Publisher;
import org.beamwright.proto.kafka.Tails;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.Cancellation;
import org.beamwright.proto.v1.Heartbeat;

/** Tells coordinators what this worker is doing, and hears which runs they have cancelled. */
final class Heartbeats {
    private static final long SILENCE_NANOS =
            Topics.HEARTBEAT_INTERVAL.multipliedBy(5).toNanos();

    private static final Duration BETWEEN_FETCHES = Duration.ofMillis(100);

    private final String id = UUID.randomUUID().toString();
    private final Publisher publisher;
    private final WorkerSettings settings;
    private final RunningTasks runningTasks;
    private final Workspace workspace;
    private final Consumer<byte[], byte[]> cancellations;
    private final Thread thread;
    private volatile long acknowledgedNanos = System.nanoTime() - SILENCE_NANOS;
    private volatile boolean draining;
    private volatile boolean leaving;

    Heartbeats(
            KafkaAccess access,
            Publisher publisher,
            WorkerSettings settings,
            RunningTasks runningTasks,
            Workspace workspace) {
        this.publisher = publisher;
        this.settings = settings;
        this.runningTasks = runningTasks;
        this.workspace = workspace;
        cancellations = Tails.follower(access, Topics.CANCELLATIONS);
        thread = Daemons.start("heartbeats", this::serve);
    }

    boolean alive() {
        return leaving || thread.isAlive();
    }

    boolean available() {
        return !draining && System.nanoTime() - acknowledgedNanos < SILENCE_NANOS;
    }

    void draining() {
        draining = true;
    }

    void leave(Duration limit) {
        leaving = true;
        cancellations.wakeup();
        Daemons.join(thread, System.nanoTime() + limit.toNanos());
    }

    private void serve() {
        try {
            while (!leaving) {
                try {
                    beat();
                    unblockLongTasks();
                    listen(System.nanoTime() + Topics.HEARTBEAT_INTERVAL.toNanos());
                } catch (KafkaException taskConsumersReportIt) {
                    Daemons.pause(leaving ? Duration.ZERO : Topics.HEARTBEAT_INTERVAL);
                }
            }
            beat();
        } finally {
            Tails.abandon(cancellations);
        }
    }

    private void unblockLongTasks() {
        if (runningTasks.holdsLongTask()) {
            cancellations
                    .endOffsets(List.of(Topics.partition(Topics.TASKS)), Topics.HEARTBEAT_INTERVAL)
                    .values()
                    .forEach(runningTasks::unblock);
        }
    }

    /** Every worker hears every cancellation, so a flood of them must cost neither a heartbeat nor a fetch each. */
    private void listen(long untilNanos) {
        for (long left = untilNanos - System.nanoTime(); left > 0; left = untilNanos - System.nanoTime()) {
            cancellations.poll(Duration.ofNanos(left)).forEach(this::cancel);
            Daemons.pause(BETWEEN_FETCHES);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A heartbeat that fails is followed by the next.
    private void beat() {
        Heartbeat heartbeat = Heartbeat.newBuilder()
                .setWorkerId(id)
                .setName(settings.name())
                .setThreads(settings.threads())
                .addAllRunning(runningTasks.running())
                .setTasksDone(runningTasks.done())
                .setCacheBytes(workspace.cacheBytes())
                .setDraining(draining)
                .setLeaving(leaving)
                .build();
        publisher.offer(Topics.WORKERS, id, heartbeat).thenRun(() -> acknowledgedNanos = System.nanoTime());
    }

    private void cancel(ConsumerRecord<byte[], byte[]> record) {
        try {
            String runId = record.value() == null
                    ? ""
                    : Cancellation.parseFrom(record.value()).getRunId();
            if (!runId.isEmpty()) {
                runningTasks.cancel(runId);
            }
        } catch (InvalidProtocolBufferException cancelsNothing) {
            // Running a task in vain does no harm.
        }
    }
}

package org.beamwright.worker;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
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

/** Tells coordinators what this worker is doing, and hears which runs they have cancelled and which tasks they direct to it. */
final class Heartbeats {
    private static final long SILENCE_NANOS =
            Topics.HEARTBEAT_INTERVAL.multipliedBy(5).toNanos();

    private static final Duration BETWEEN_FETCHES = Duration.ofMillis(100);

    private final String id;
    private final Publisher publisher;
    private final WorkerSettings settings;
    private final RunningTasks runningTasks;
    private final Workspace workspace;
    private final Consumer<byte[], byte[]> notices;
    private final DirectedTasks directed;
    private final Thread thread;
    private volatile long acknowledgedNanos = System.nanoTime() - SILENCE_NANOS;
    private volatile boolean draining;
    private volatile boolean leaving;

    Heartbeats(
            String id,
            KafkaAccess access,
            Publisher publisher,
            WorkerSettings settings,
            RunningTasks runningTasks,
            Workspace workspace) {
        this.id = id;
        this.publisher = publisher;
        this.settings = settings;
        this.runningTasks = runningTasks;
        this.workspace = workspace;
        notices = Tails.follower(access, Topics.CANCELLATIONS);
        directed = new DirectedTasks(id, runningTasks);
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
        notices.wakeup();
        Daemons.join(thread, System.nanoTime() + limit.toNanos());
    }

    private void serve() {
        try {
            while (!leaving) {
                try {
                    beat();
                    directed.follow(notices);
                    unblockLongTasks();
                    listen(System.nanoTime() + Topics.HEARTBEAT_INTERVAL.toNanos());
                } catch (KafkaException taskConsumersReportIt) {
                    Daemons.pause(leaving ? Duration.ZERO : Topics.HEARTBEAT_INTERVAL);
                }
            }
            beat();
        } finally {
            Tails.abandon(notices);
        }
    }

    private void unblockLongTasks() {
        if (runningTasks.holdsLongTask()) {
            notices.endOffsets(List.of(Topics.partition(Topics.TASKS)), Topics.HEARTBEAT_INTERVAL)
                    .values()
                    .forEach(runningTasks::unblock);
        }
    }

    /** Every worker hears every cancellation, so a flood of them must cost neither a heartbeat nor a fetch each. */
    private void listen(long untilNanos) {
        for (long left = untilNanos - System.nanoTime(); left > 0; left = untilNanos - System.nanoTime()) {
            notices.poll(Duration.ofNanos(left)).forEach(this::hear);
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
                .setTakesDirected(directed.areFollowed())
                .build();
        publisher.offer(Topics.WORKERS, id, heartbeat).thenRun(() -> acknowledgedNanos = System.nanoTime());
    }

    private void hear(ConsumerRecord<byte[], byte[]> record) {
        byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
        try {
            if (record.topic().equals(Topics.DIRECTED)) {
                directed.hear(record.offset(), value, draining ? 0 : settings.threads());
            } else {
                String runId = Cancellation.parseFrom(value).getRunId();
                if (!runId.isEmpty()) {
                    runningTasks.cancel(runId);
                }
            }
        } catch (InvalidProtocolBufferException damaged) {
            // Running a task in vain does no harm, and the coordinator sends one again that nobody runs.
        }
    }
}

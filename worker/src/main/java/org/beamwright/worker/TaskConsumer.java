package org.beamwright.worker;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ShareConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.WakeupException;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.jspecify.annotations.Nullable;

/**
 * Holds one task at a time and keeps its lock while another thread computes it. Each is a member of the share
 * group of its own, because a member that is renewing a lock is given no other record.
 */
final class TaskConsumer {
    private static final Duration IDLE_POLL = Duration.ofSeconds(30);
    private static final Duration AFTER_TROUBLE = Duration.ofSeconds(2);
    private static final Duration JUST_ENDING = Duration.ofMillis(50);
    private static final int RENEWALS_PER_LOCK = 4;
    private static final int ASSUMED_LOCK_MILLIS = 15_000;

    private final KafkaAccess access;
    private final RunningTasks runningTasks;
    private final Consumer<String> log;
    private final Thread thread;
    private final Deque<ConsumerRecord<byte[], byte[]>> delivered = new ArrayDeque<>();
    private volatile boolean stopping;
    private @Nullable ShareConsumer<byte[], byte[]> idleConsumer;

    TaskConsumer(KafkaAccess access, RunningTasks runningTasks, Consumer<String> log) {
        this.access = access;
        this.runningTasks = runningTasks;
        this.log = log;
        thread = Daemons.start("task-consumer", this::serve);
    }

    boolean healthy() {
        return stopping || thread.isAlive();
    }

    synchronized void stopTaking() {
        stopping = true;
        if (idleConsumer != null) {
            idleConsumer.wakeup();
        }
    }

    void await(long deadlineNanos) {
        Daemons.join(thread, deadlineNanos);
    }

    private void serve() {
        while (!stopping) {
            try {
                serveAsOneMember();
            } catch (KafkaException | IllegalStateException e) {
                if (!stopping) {
                    log.accept("cannot take tasks, and will try again: " + KafkaAccess.rootCause(e));
                    Daemons.pause(AFTER_TROUBLE);
                }
            }
        }
    }

    private void serveAsOneMember() {
        ShareConsumer<byte[], byte[]> consumer = access.taskConsumer();
        try {
            while (!stopping) {
                if (delivered.isEmpty()) {
                    awaitTask(consumer);
                } else {
                    hold(delivered.remove(), consumer);
                }
            }
        } finally {
            delivered.clear();
            // Sends the last acknowledgement, and releases a task that was fetched but not begun.
            consumer.close(Duration.ofSeconds(3));
        }
    }

    private void awaitTask(ShareConsumer<byte[], byte[]> consumer) {
        try {
            if (markIdle(consumer)) {
                consumer.poll(IDLE_POLL).forEach(delivered::add);
            }
        } catch (WakeupException toldToStop) {
            delivered.clear();
        } finally {
            markIdle(null);
        }
    }

    private synchronized boolean markIdle(@Nullable ShareConsumer<byte[], byte[]> consumer) {
        idleConsumer = consumer;
        return !stopping;
    }

    private void hold(ConsumerRecord<byte[], byte[]> record, ShareConsumer<byte[], byte[]> consumer) {
        RunningTasks.Outcome outcome = runningTasks.begin(DeliveredTask.of(record));
        CompletableFuture<AcknowledgeType> acknowledgement = outcome.acknowledgement();
        Duration renewal =
                Duration.ofMillis(consumer.acquisitionLockTimeoutMs().orElse(ASSUMED_LOCK_MILLIS) / RENEWALS_PER_LOCK);
        try {
            while (!endsWithin(acknowledgement, renewal)) {
                if (!renew(record, consumer, renewal.multipliedBy(RENEWALS_PER_LOCK))) {
                    return;
                }
            }
            consumer.acknowledge(record, acknowledgement.join());
            if (!endsWithin(outcome.end(), JUST_ENDING)) {
                // The acknowledgement would otherwise leave with the next poll, which is after the task.
                consumer.commitSync(renewal.multipliedBy(RENEWALS_PER_LOCK));
            }
        } finally {
            // With the lock lost another worker gets the task too, but ours is ahead and its result is as good.
            Workers.await(outcome.end());
        }
    }

    /** Returns whether the lock is still ours. The consumer confirms a renewal by returning the record again. */
    private boolean renew(
            ConsumerRecord<byte[], byte[]> record, ShareConsumer<byte[], byte[]> consumer, Duration lock) {
        consumer.acknowledge(record, AcknowledgeType.RENEW);
        if (consumer.commitSync(lock).values().stream().anyMatch(Optional::isPresent)) {
            return false;
        }
        consumer.poll(lock).forEach(delivered::add);
        return delivered.removeIf(again -> again.offset() == record.offset());
    }

    static boolean endsWithin(CompletableFuture<?> work, Duration time) {
        try {
            work.get(time.toMillis(), TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException e) {
            return false;
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }
}

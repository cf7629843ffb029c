package org.beamwright.worker;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.beamwright.core.InputException;
import org.beamwright.proto.Payload;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.ValueGoneException;
import org.beamwright.proto.v1.TaskFailure;
import org.beamwright.proto.v1.TaskHeader;
import org.jspecify.annotations.Nullable;

/** Runs deliveries on threads of their own, and decides whether each is done, goes back, or is given up. */
final class RunningTasks {
    /** A task that throws is tried this often: the cause may lie with one worker, such as its memory. */
    static final int TRIES = 3;

    /** Kafka's default limit. It drops a task in silence after this delivery, so the last is kept for saying so. */
    static final int LAST_DELIVERY = 5;

    /** Lets a newer worker be first in line for a task that this one cannot read. */
    private static final Duration PAUSE_FOR_NEWER_WORKER = Duration.ofMillis(500);

    private static final int CANCELLATIONS_KEPT = 10_000;

    private static final class Attempt {
        final DeliveredTask delivery;
        final CompletableFuture<AcknowledgeType> acknowledgement = new CompletableFuture<>();

        @Nullable
        Thread thread;

        volatile boolean stopped;

        Attempt(DeliveredTask delivery) {
            this.delivery = delivery;
        }
    }

    private final TaskRunner runner;
    private final ResultReporter reporter;
    private final WorkerMetrics metrics;
    private final ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("task"));
    private final Map<Long, Attempt> byOffset = new HashMap<>();
    private final Set<String> cancelledRuns = new LinkedHashSet<>();
    private final AtomicLong done = new AtomicLong();
    private boolean abandoned;

    RunningTasks(TaskRunner runner, ResultReporter reporter, WorkerMetrics metrics) {
        this.runner = runner;
        this.reporter = reporter;
        this.metrics = metrics;
    }

    /** Returns how the record should be acknowledged. A record that comes again while it runs is not started twice. */
    synchronized CompletableFuture<AcknowledgeType> begin(DeliveredTask delivery) {
        if (cancelledRuns.contains(delivery.header().getRunId())) {
            return CompletableFuture.completedFuture(AcknowledgeType.ACCEPT);
        }
        if (abandoned) {
            return CompletableFuture.completedFuture(AcknowledgeType.RELEASE);
        }
        Attempt attempt = byOffset.get(delivery.offset());
        if (attempt == null) {
            Attempt fresh = new Attempt(delivery);
            byOffset.put(delivery.offset(), fresh);
            threads.execute(() -> carryOut(fresh));
            return fresh.acknowledgement;
        }
        return attempt.acknowledgement;
    }

    synchronized List<TaskHeader> running() {
        return byOffset.values().stream()
                .map(attempt -> attempt.delivery.header())
                .toList();
    }

    long done() {
        return done.get();
    }

    synchronized void cancel(String runId) {
        cancelledRuns.add(runId);
        if (cancelledRuns.size() > CANCELLATIONS_KEPT) {
            cancelledRuns.remove(cancelledRuns.iterator().next());
        }
        byOffset.values().stream()
                .filter(attempt -> attempt.delivery.header().getRunId().equals(runId))
                .forEach(RunningTasks::stop);
    }

    /** Hands every running task back at once, whether or not it notices its interrupt. */
    synchronized void abandonAll() {
        abandoned = true;
        for (Attempt attempt : byOffset.values()) {
            stop(attempt);
            attempt.acknowledgement.complete(AcknowledgeType.RELEASE);
        }
        threads.shutdown();
    }

    private static void stop(Attempt attempt) {
        attempt.stopped = true;
        if (attempt.thread != null) {
            attempt.thread.interrupt();
        }
    }

    private void carryOut(Attempt attempt) {
        AcknowledgeType acknowledgement = AcknowledgeType.RELEASE;
        synchronized (this) {
            attempt.thread = Thread.currentThread();
        }
        metrics.began(attempt.delivery);
        try {
            acknowledgement = attempt.stopped ? AcknowledgeType.ACCEPT : runAndReport(attempt);
        } catch (RuntimeException unreported) {
            acknowledgement = attempt.stopped ? AcknowledgeType.ACCEPT : reporter.retry(attempt.delivery, unreported);
        } finally {
            metrics.ended();
            synchronized (this) {
                byOffset.remove(attempt.delivery.offset());
            }
            attempt.acknowledgement.complete(acknowledgement);
        }
    }

    private AcknowledgeType runAndReport(Attempt attempt) {
        DeliveredTask delivery = attempt.delivery;
        if (!delivery.isTask()) {
            return reporter.giveUp(delivery, "the record is no Beamwright task", null);
        }
        if (delivery.count() >= LAST_DELIVERY) {
            return reporter.giveUp(
                    delivery,
                    "it was handed out " + (LAST_DELIVERY - 1)
                            + " times and each worker died, froze or lost the broker; check the workers' memory",
                    null);
        }
        try {
            long start = System.nanoTime();
            Payload result = runner.run(delivery, () -> attempt.stopped);
            reporter.succeed(delivery, result, Duration.ofNanos(System.nanoTime() - start));
            done.incrementAndGet();
            return AcknowledgeType.ACCEPT;
        } catch (InputException e) {
            return reporter.refuse(delivery, TaskFailure.Cause.CAUSE_INPUT, e);
        } catch (ValueGoneException e) {
            return reporter.refuse(delivery, TaskFailure.Cause.CAUSE_VALUE_GONE, e);
        } catch (RuntimeException | Error e) {
            return attempt.stopped ? AcknowledgeType.ACCEPT : failed(delivery, e);
        }
    }

    private AcknowledgeType failed(DeliveredTask delivery, Throwable cause) {
        if (delivery.count() >= TRIES) {
            return reporter.giveUp(delivery, ResultReporter.describe(cause), cause);
        }
        if (cause instanceof UnreadableMessageException) {
            Daemons.pause(PAUSE_FOR_NEWER_WORKER);
        }
        return reporter.retry(delivery, cause);
    }
}

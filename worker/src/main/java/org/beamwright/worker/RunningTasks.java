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
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.beamwright.core.InputException;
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

    /**
     * Kafka hands out nothing that lies more than group.share.partition.max.record.locks behind its oldest open record.
     * This is the least that a broker can be set to.
     */
    private static final int LEAST_RECORD_LOCKS = 100;

    /** A task that ends sooner keeps its lock, and with it the broker's quick redelivery. */
    private static final Duration LONG_TASK = Duration.ofSeconds(1);

    private static final class Attempt {
        final DeliveredTask delivery;
        final long beganNanos = System.nanoTime();
        final Outcome outcome = new Outcome(new CompletableFuture<>(), new CompletableFuture<>());

        @Nullable
        Thread thread;

        volatile boolean stopped;

        Attempt(DeliveredTask delivery) {
            this.delivery = delivery;
        }
    }

    /**
     * What the broker is to be told of a delivery, and when its thread is free. A long task is acknowledged before its end.
     */
    record Outcome(CompletableFuture<AcknowledgeType> acknowledgement, CompletableFuture<Boolean> end) {
        static Outcome atOnce(AcknowledgeType acknowledgement) {
            return new Outcome(
                    CompletableFuture.completedFuture(acknowledgement), CompletableFuture.completedFuture(true));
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

    /** Starts a delivery. A record that comes again while it runs is not started twice. */
    synchronized Outcome begin(DeliveredTask delivery) {
        if (cancelledRuns.contains(delivery.header().getRunId())) {
            return Outcome.atOnce(AcknowledgeType.ACCEPT);
        }
        if (abandoned) {
            return Outcome.atOnce(AcknowledgeType.RELEASE);
        }
        Attempt attempt = byOffset.get(delivery.offset());
        if (attempt == null) {
            Attempt fresh = new Attempt(delivery);
            byOffset.put(delivery.offset(), fresh);
            threads.execute(() -> carryOut(fresh));
            return fresh.outcome;
        }
        return attempt.outcome;
    }

    /**
     * Starts a task that was directed here, or hands it back if it would have to wait. The idle thread's consumer goes on polling, since Kafka
     * may already have locked a record for it, so there is never more than one such task.
     */
    void offerDirected(DeliveredTask delivery, int workerThreads) {
        synchronized (this) {
            if (!abandoned
                    && byOffset.size() < workerThreads
                    && byOffset.values().stream().noneMatch(attempt -> attempt.delivery.isDirected())) {
                begin(delivery).acknowledgement().complete(AcknowledgeType.ACCEPT);
                return;
            }
        }
        reporter.offerBack(delivery, "its worker was busy");
    }

    synchronized List<CompletableFuture<Boolean>> directedEnds() {
        return byOffset.values().stream()
                .filter(attempt -> attempt.delivery.isDirected())
                .map(attempt -> attempt.outcome.end())
                .toList();
    }

    synchronized boolean holdsLongTask() {
        return lockedLongTasks().findAny().isPresent();
    }

    /**
     * Acknowledges the long tasks that could hold up a topic of this length, and goes on with them. From then on it is the
     * coordinator that sends one again, if no heartbeat lists it.
     */
    synchronized void unblock(long topicEnd) {
        lockedLongTasks()
                .filter(attempt -> topicEnd - attempt.delivery.offset() >= LEAST_RECORD_LOCKS)
                .forEach(attempt -> attempt.outcome.acknowledgement().complete(AcknowledgeType.ACCEPT));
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
    void abandonAll() {
        List<Attempt> running;
        synchronized (this) {
            abandoned = true;
            running = List.copyOf(byOffset.values());
            threads.shutdown();
        }
        for (Attempt attempt : running) {
            if (!attempt.outcome.acknowledgement().complete(AcknowledgeType.RELEASE)
                    && !attempt.outcome.end().isDone()) {
                reporter.offerBack(attempt.delivery, "its worker was stopped");
            }
            synchronized (this) {
                stop(attempt);
            }
            attempt.outcome.end().complete(true);
        }
    }

    private Stream<Attempt> lockedLongTasks() {
        long nowNanos = System.nanoTime();
        return byOffset.values().stream()
                .filter(attempt -> !attempt.outcome.acknowledgement().isDone()
                        && nowNanos - attempt.beganNanos >= LONG_TASK.toNanos());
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
            acknowledgement = attempt.stopped ? AcknowledgeType.ACCEPT : retry(attempt, unreported);
        } finally {
            metrics.ended();
            synchronized (this) {
                byOffset.remove(attempt.delivery.offset(), attempt);
                attempt.thread = null;
            }
            attempt.outcome.acknowledgement().complete(acknowledgement);
            attempt.outcome.end().complete(true);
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
            TaskRunner.Computed result = runner.run(delivery, () -> attempt.stopped);
            reporter.succeed(delivery, result, Duration.ofNanos(System.nanoTime() - start));
            done.incrementAndGet();
            return AcknowledgeType.ACCEPT;
        } catch (InputException e) {
            return reporter.refuse(delivery, TaskFailure.Cause.CAUSE_INPUT, e);
        } catch (ValueGoneException e) {
            return reporter.refuse(delivery, TaskFailure.Cause.CAUSE_VALUE_GONE, e);
        } catch (RuntimeException | Error e) {
            return attempt.stopped ? AcknowledgeType.ACCEPT : failed(attempt, e);
        }
    }

    private AcknowledgeType failed(Attempt attempt, Throwable cause) {
        DeliveredTask delivery = attempt.delivery;
        if (delivery.count() >= TRIES) {
            return reporter.giveUp(delivery, ResultReporter.describe(cause), cause);
        }
        if (cause instanceof UnreadableMessageException) {
            Daemons.pause(PAUSE_FOR_NEWER_WORKER);
        }
        return retry(attempt, cause);
    }

    /** The broker cannot take back what has been acknowledged, so then the coordinator is asked to send it again. */
    private AcknowledgeType retry(Attempt attempt, Throwable cause) {
        boolean acknowledged;
        synchronized (this) {
            acknowledged = attempt.outcome.acknowledgement().isDone();
            // From here on it cannot be acknowledged early.
            byOffset.remove(attempt.delivery.offset(), attempt);
        }
        if (acknowledged) {
            reporter.offerBack(attempt.delivery, ResultReporter.describe(cause));
        }
        return reporter.retry(attempt.delivery, cause);
    }
}

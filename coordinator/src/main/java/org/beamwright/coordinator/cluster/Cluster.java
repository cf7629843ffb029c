package org.beamwright.coordinator.cluster;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.Payload;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Publisher;
import org.beamwright.proto.kafka.Tails;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.kafka.ValueFetcher;
import org.beamwright.proto.v1.Body;
import org.beamwright.proto.v1.Cancellation;
import org.beamwright.proto.v1.DeadLetter;
import org.beamwright.proto.v1.DirectedTask;
import org.beamwright.proto.v1.ResultEnvelope;
import org.beamwright.proto.v1.TaskEnvelope;
import org.jspecify.annotations.Nullable;

/** A process's connection to the workers, which its jobs share fairly. Jobs may submit before the broker is up. */
public final class Cluster implements AutoCloseable {
    /** Allows for the broker's clock being behind the one that dated a job. */
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(10);

    private final CompletableFuture<KafkaAccess> access;
    private final ClusterSettings settings;
    private final FairQueue queue = new FairQueue();
    private final KnownWorkers knownWorkers = new KnownWorkers();
    private final Map<String, KafkaWorkers> byRun = new ConcurrentHashMap<>();
    private final ExecutorService background = Executors.newCachedThreadPool(Daemons.named("results"));
    private final Sender sender = new Sender();
    private final Availability availability;
    private final ClusterMetrics metrics;
    private final Listener listener;
    private final CompletableFuture<RuntimeException> ending = new CompletableFuture<>();
    private volatile @Nullable RuntimeException ended;

    public Cluster(CompletableFuture<KafkaAccess> access, ClusterSettings settings) {
        this.access = access;
        this.settings = settings;
        availability = new Availability(settings, knownWorkers);
        metrics = new ClusterMetrics(settings, queue, knownWorkers, availability);
        listener = new Listener(this, knownWorkers, availability);
        listener.start();
    }

    /** Opens a new job. The id goes on Kafka, so it must not identify a patient. */
    public KafkaWorkers workers(String jobId) {
        KafkaWorkers job = new KafkaWorkers(this, jobId);
        byRun.put(job.runId(), job);
        RuntimeException reason = ended;
        if (reason != null) {
            job.end(reason);
        }
        return job;
    }

    /** Opens a job again. Waits for the broker and reads the job's results, which are replayed instead of recomputed. */
    public KafkaWorkers resume(String jobId, Instant submitted) {
        KafkaWorkers job = workers(jobId);
        try {
            // The listener has the later results, so between us none is missed.
            sender.awaitOpen();
            while (!readEarlierResults(job, submitted.minus(CLOCK_SKEW))) {
                Daemons.pause(Duration.ofSeconds(1));
            }
            return job;
        } catch (RuntimeException e) {
            job.close();
            throw e;
        }
    }

    /** Returns the workers that have been heard from in the last 10 s. */
    public List<WorkerStatus> roster() {
        return knownWorkers.statuses();
    }

    /** True while the broker answers. */
    public boolean ready() {
        return ended == null && availability.brokerAnswers(System.nanoTime());
    }

    /** Says why a task would have to wait for more than its turn. */
    public Optional<String> waitingFor() {
        RuntimeException reason = ended;
        return reason == null ? availability.obstacle(System.nanoTime()) : Optional.ofNullable(reason.getMessage());
    }

    /** Completes with the reason when the cluster fails or is closed, before any of its jobs hears of it. */
    public CompletableFuture<RuntimeException> whenEnded() {
        return ending.copy();
    }

    /** Fails every open and every later job, because the broker is gone for good. */
    public void fail(RuntimeException reason) {
        ended = reason;
        ending.complete(reason);
        sender.refuse(reason);
        byRun.values().forEach(job -> job.end(reason));
    }

    @Override
    public void close() {
        fail(new CancellationException("the coordinator is stopping"));
        listener.stop();
        sender.close();
    }

    ClusterSettings settings() {
        return settings;
    }

    FairQueue queue() {
        return queue;
    }

    KnownWorkers knownWorkers() {
        return knownWorkers;
    }

    ClusterMetrics metrics() {
        return metrics;
    }

    KafkaAccess access() {
        return Workers.await(access);
    }

    /** Called once the listener is in place: no result of a task sent from now on can be missed. */
    void listening() {
        sender.open(new Publisher(access()));
    }

    void inBackground(Runnable work) {
        background.execute(work);
    }

    Payload read(Body body) {
        return new ValueFetcher(access()).read(body);
    }

    /** Publishes the tasks whose turn has come. */
    void dispatch() {
        for (TaskKey key : queue.release(knownWorkers.threads())) {
            sender.later(publisher -> withTask(key, (job, task) -> send(job, task, publisher)));
        }
    }

    void received(ResultEnvelope result) {
        for (KafkaWorkers job : byRun.values()) {
            if (job.jobId().equals(result.getHeader().getJobId())) {
                job.offer(result);
            }
        }
    }

    void measured(ResultEnvelope result, Duration sinceSubmission) {
        metrics.computed(result, sinceSubmission);
        settings.timings().accept(TaskTiming.of(result));
    }

    /** Looks, about once a second, for tasks that are lost and for reasons that none can run. */
    void check(long nowNanos) {
        knownWorkers.forgetSilent(nowNanos);
        byRun.values().forEach(KafkaWorkers::reclaimDirected);
        for (TaskKey key : queue.takeLost(knownWorkers, nowNanos, settings.lostAfter())) {
            withTask(
                    key,
                    (job, task) -> job.repeat(
                            task,
                            ClusterMetrics.Retry.LOST,
                            "it was sent " + (KafkaWorkers.MAX_REPEATS + 1)
                                    + " times and no worker answered; see the workers' logs"));
        }
        availability.check(nowNanos, queue.backlog()).ifPresent(this::fail);
    }

    void sendDeadLetter(PendingTask task, String reason) {
        DeadLetter.Builder letter =
                DeadLetter.newBuilder().setHeader(task.header).setReason(reason).setGivenUpBy("coordinator");
        sender.later(publisher -> publisher.bury(letter, task.lastSent().toByteArray()));
    }

    @SuppressWarnings(
            "FutureReturnValueIgnored") // Waiting would hold up other jobs' tasks, and a loss only wastes work.
    void closed(KafkaWorkers job, boolean usedWorkers) {
        byRun.remove(job.runId());
        if (usedWorkers) {
            metrics.runEnded();
        }
        if (queue.close(job.runId())) {
            Cancellation cancellation =
                    Cancellation.newBuilder().setRunId(job.runId()).build();
            sender.later(publisher -> publisher.offer(Topics.CANCELLATIONS, job.runId(), cancellation));
            dispatch();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The stage handles the only outcome that needs it.
    private void send(KafkaWorkers job, PendingTask task, Publisher publisher) {
        try {
            TaskEnvelope envelope = task.envelope(job.values(), publisher);
            String workerId = task.directedTo;
            (workerId.isEmpty()
                            ? publisher.offer(Topics.TASKS, job.jobId(), envelope)
                            : publisher.offer(
                                    Topics.DIRECTED,
                                    job.jobId(),
                                    DirectedTask.newBuilder()
                                            .setWorkerId(workerId)
                                            .setRecord(envelope.toByteString())
                                            .build()))
                    .exceptionally(failure -> {
                        unsent(job, task, failure);
                        return -1L;
                    });
        } catch (RuntimeException | OutOfMemoryError e) {
            unsent(job, task, e);
        }
    }

    private void unsent(KafkaWorkers job, PendingTask task, Throwable failure) {
        if (failure instanceof RetriableException) {
            sender.later(publisher -> withTask(task.key(), (sameJob, sameTask) -> send(sameJob, sameTask, publisher)));
        } else {
            job.fail(task, new TaskFailedException("Kafka did not take a task: " + KafkaAccess.rootCause(failure)));
        }
    }

    private void withTask(TaskKey key, BiConsumer<KafkaWorkers, PendingTask> action) {
        KafkaWorkers job = byRun.get(key.runId());
        if (job != null) {
            job.pending(key.taskId()).ifPresent(task -> action.accept(job, task));
        }
    }

    private boolean readEarlierResults(KafkaWorkers job, Instant since) {
        byte[] key = job.jobId().getBytes(StandardCharsets.UTF_8);
        try {
            Tails.scan(access(), Topics.RESULTS, since, record -> {
                if (Arrays.equals(record.key(), key)) {
                    Listener.parse(record, ResultEnvelope.parser()).ifPresent(job::offer);
                }
            });
            return true;
        } catch (TimeoutException brokerIsAway) {
            return ended != null;
        }
    }
}

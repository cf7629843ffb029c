package org.beamwright.coordinator.cluster;

import com.google.protobuf.ByteString;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.InputException;
import org.beamwright.core.Internal;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.kafka.ValueGoneException;
import org.beamwright.proto.kinds.StandardKinds;
import org.beamwright.proto.v1.ResultEnvelope;
import org.beamwright.proto.v1.TaskHeader;
import org.jspecify.annotations.Nullable;

/** One job's use of a {@link Cluster}. Closing it cancels whatever is unfinished. */
public final class KafkaWorkers implements Workers, AutoCloseable {
    /** How often a task that has vanished is sent again before its job fails. */
    static final int MAX_REPEATS = 2;

    private final Cluster cluster;
    private final String jobId;
    private final String runId = UUID.randomUUID().toString();
    private final JobValues values = new JobValues();
    private final Map<String, PendingTask> pending = new HashMap<>();
    private final Map<String, ResultEnvelope> fromEarlierRuns = new HashMap<>();
    private @Nullable RuntimeException ended;

    /** The worker that took the job's latest step, and so holds its beams. */
    private String stepWorkerId = "";

    private int submitted;
    private int computed;
    private int replayed;
    private long lastEventNanos = System.nanoTime();

    KafkaWorkers(Cluster cluster, String jobId) {
        this.cluster = cluster;
        this.jobId = jobId;
    }

    public String jobId() {
        return jobId;
    }

    /** Returns how many results the workers have computed for this run. */
    public synchronized int computed() {
        return computed;
    }

    /** Returns how many results were taken from an earlier run of the job. */
    public synchronized int replayed() {
        return replayed;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The stage only tidies up.
    public <R> CompletableFuture<R> submit(Task<R> task) {
        TaskCodec<Task<R>, R> codec = cluster.settings().kinds().codecOf(task);
        Set<ByteString> needs = new LinkedHashSet<>();
        ByteString body = codec.encodeTask(task, values.writer(needs)).toByteString();
        String taskId = PendingTask.idOf(codec.kind(), body);
        CompletableFuture<R> result = new CompletableFuture<>();
        synchronized (this) {
            if (ended != null) {
                return CompletableFuture.failedFuture(ended);
            }
            boolean fresh = !pending.containsKey(taskId);
            PendingTask entry =
                    pending.computeIfAbsent(taskId, id -> new PendingTask(header(id, codec.kind()), body, needs));
            entry.await(codec, result);
            if (fresh) {
                entry.directedTo = StandardKinds.isStep(codec.kind())
                                && cluster.knownWorkers().isWorthDirectingTo(stepWorkerId)
                        ? stepWorkerId
                        : "";
                replayOrQueue(entry);
            }
        }
        result.whenComplete((value, failure) -> withdrawIfUnwanted(taskId));
        cluster.dispatch();
        return result;
    }

    /** Adds to the recorded times what the coordinator has done since the last result, such as writing the plan. */
    @Internal
    public synchronized void recordEnd() {
        cluster.settings()
                .timings()
                .accept(new TaskTiming(
                        runId,
                        submitted,
                        TaskTiming.END,
                        submitted - pending.size(),
                        (System.nanoTime() - lastEventNanos) / 1e9,
                        0));
    }

    @Override
    public void close() {
        end(new CancellationException("the job was cancelled"));
    }

    String runId() {
        return runId;
    }

    JobValues values() {
        return values;
    }

    synchronized Optional<PendingTask> pending(String taskId) {
        return Optional.ofNullable(pending.get(taskId));
    }

    /** Fails every unfinished and every later task. */
    void end(RuntimeException reason) {
        List<PendingTask> unfinished;
        synchronized (this) {
            if (ended != null) {
                return;
            }
            ended = reason;
            unfinished = List.copyOf(pending.values());
            pending.clear();
            fromEarlierRuns.clear();
        }
        cluster.closed(this, computed() > 0);
        unfinished.forEach(task -> task.fail(reason));
    }

    /** Takes a result of this job, from this run or an earlier one. Duplicates and earlier failures count for nothing. */
    synchronized void offer(ResultEnvelope result) {
        String taskId = result.getHeader().getTaskId();
        boolean ours = result.getHeader().getRunId().equals(runId);
        boolean readable = Integer.compareUnsigned(result.getVersion(), Topics.WIRE_VERSION) <= 0;
        if (ended != null || (!ours && !(readable && result.hasBody()))) {
            return;
        }
        if (!ours) {
            fromEarlierRuns.putIfAbsent(taskId, result);
        }
        PendingTask task = pending.get(taskId);
        if (task == null) {
            return;
        }
        if (!readable) {
            fail(task, UnreadableMessageException.newer("wire version " + result.getVersion()));
        } else if (result.hasBody()) {
            accept(task, result, ours);
        } else {
            refused(task, result);
        }
    }

    /** Sends a task again that will otherwise never be answered, or gives it up. */
    synchronized void repeat(PendingTask task, ClusterMetrics.Retry why, String reason) {
        if (!pending.containsKey(task.header.getTaskId())) {
            return;
        }
        if (!task.directedTo.isEmpty()) {
            // Directing it was only an offer, so this is its first real sending.
            task.directedTo = "";
            cluster.queue().add(task.key());
        } else if (task.repeat() > MAX_REPEATS) {
            cluster.sendDeadLetter(task, reason);
            fail(task, givenUp(task, reason));
        } else {
            cluster.metrics().retried(why, 1);
            cluster.queue().add(task.key());
        }
    }

    /** No broker watches a directed task, so one whose worker has fallen silent goes to the others at once. */
    synchronized void reclaimDirected() {
        pending.values().stream()
                .filter(task ->
                        !task.directedTo.isEmpty() && !cluster.knownWorkers().has(task.directedTo))
                .forEach(task -> repeat(task, ClusterMetrics.Retry.LOST, "its worker fell silent"));
    }

    synchronized void fail(PendingTask task, RuntimeException reason) {
        settle(task);
        cluster.metrics().failed();
        cluster.inBackground(() -> task.fail(reason));
    }

    private TaskHeader header(String taskId, String kind) {
        long now = System.nanoTime();
        TaskHeader header = TaskHeader.newBuilder()
                .setJobId(jobId)
                .setRunId(runId)
                .setTaskId(taskId)
                .setKind(kind)
                .setSequence(submitted)
                .setResultsSeen(submitted - pending.size())
                .setThinkSeconds((now - lastEventNanos) / 1e9)
                .build();
        submitted++;
        lastEventNanos = now;
        return header;
    }

    private void replayOrQueue(PendingTask task) {
        ResultEnvelope earlier = fromEarlierRuns.get(task.header.getTaskId());
        if (earlier == null) {
            cluster.queue().add(task.key());
        } else {
            accept(task, earlier, false);
        }
    }

    private void accept(PendingTask task, ResultEnvelope result, boolean ours) {
        settle(task);
        if (ours) {
            computed++;
            stepWorkerId = StandardKinds.isStep(task.header.getKind()) ? result.getWorkerId() : stepWorkerId;
            cluster.measured(result, Duration.ofNanos(System.nanoTime() - task.submittedNanos));
        } else {
            replayed++;
            cluster.metrics().replayed();
        }
        // A large result takes a while to fetch, and what the job does next must not hold up other jobs' results.
        cluster.inBackground(() -> deliver(task, result));
    }

    private void deliver(PendingTask task, ResultEnvelope result) {
        try {
            task.complete(cluster.read(result.getBody()));
        } catch (ValueGoneException e) {
            recompute(task, e);
            cluster.dispatch();
        } catch (RuntimeException | Error e) {
            task.fail(e);
        }
    }

    private synchronized void recompute(PendingTask task, ValueGoneException why) {
        fromEarlierRuns.remove(task.header.getTaskId());
        if (ended != null || pending.putIfAbsent(task.header.getTaskId(), task) != null) {
            task.fail(ended == null ? why : ended);
        } else {
            repeat(task, ClusterMetrics.Retry.VALUE_GONE, String.valueOf(why.getMessage()));
        }
    }

    private void refused(PendingTask task, ResultEnvelope result) {
        String message = result.getFailure().getMessage();
        switch (result.getFailure().getCause()) {
            case CAUSE_INPUT -> fail(task, new InputException(message));
            case CAUSE_VALUE_GONE -> {
                values.gone(task.lastSent().getValuesList());
                repeat(task, ClusterMetrics.Retry.VALUE_GONE, message);
            }
            case CAUSE_HANDED_BACK -> repeat(task, ClusterMetrics.Retry.HANDED_BACK, message);
            default -> fail(task, givenUp(task, message));
        }
    }

    private void settle(PendingTask task) {
        pending.remove(task.header.getTaskId());
        cluster.queue().answered(task.key());
        lastEventNanos = System.nanoTime();
    }

    private synchronized void withdrawIfUnwanted(String taskId) {
        PendingTask task = pending.get(taskId);
        if (task != null && task.unwanted() && cluster.queue().withdraw(task.key())) {
            pending.remove(taskId);
        }
    }

    private static TaskFailedException givenUp(PendingTask task, String reason) {
        return new TaskFailedException("a task (" + task.header.getKind() + ") was given up: " + reason);
    }
}

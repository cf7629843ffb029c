package org.beamwright.worker;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.kafka.Publisher;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.CacheUseMessage;
import org.beamwright.proto.v1.DeadLetter;
import org.beamwright.proto.v1.ResultEnvelope;
import org.beamwright.proto.v1.TaskFailure;
import org.jspecify.annotations.Nullable;

/** Tells the coordinator, the log and the metrics how a delivery ended. Kafka has the answer before the task is acknowledged. */
final class ResultReporter {
    private static final int MAX_TEXT = 16_000;

    private final Publisher publisher;
    private final String workerId;
    private final String workerName;
    private final WorkerMetrics metrics;
    private final Consumer<String> log;

    ResultReporter(
            Publisher publisher, String workerId, String workerName, WorkerMetrics metrics, Consumer<String> log) {
        this.publisher = publisher;
        this.workerId = workerId;
        this.workerName = workerName;
        this.metrics = metrics;
        this.log = log;
    }

    void succeed(DeliveredTask delivery, TaskRunner.Computed computed, Duration time) {
        answer(
                delivery,
                ResultEnvelope.newBuilder()
                        .setBody(publisher.body(computed.result().bytes()))
                        .setWorkerId(workerId)
                        .addAllCacheUses(computed.cacheUses().stream()
                                .map(use -> CacheUseMessage.newBuilder()
                                        .setId(use.id())
                                        .setSeconds((float) use.seconds())
                                        .setComputed(use.computed())
                                        .build())
                                .toList())
                        .setRunSeconds(time.toNanos() / 1e9));
        metrics.succeeded(delivery.header().getKind(), time);
    }

    /** Answers a task that no retry could help. */
    AcknowledgeType refuse(DeliveredTask delivery, TaskFailure.Cause cause, RuntimeException why) {
        fail(delivery, cause, String.valueOf(why.getMessage()));
        return AcknowledgeType.ACCEPT;
    }

    AcknowledgeType retry(DeliveredTask delivery, Throwable cause) {
        log.accept(name(delivery) + " failed on delivery " + delivery.count() + " and goes back: " + describe(cause));
        return AcknowledgeType.RELEASE;
    }

    /** Asks the coordinator to send a task again. It does not wait for Kafka, since a stopping worker must not. */
    @SuppressWarnings("FutureReturnValueIgnored") // If it is lost, the coordinator misses the task in the heartbeats.
    void offerBack(DeliveredTask delivery, String reason) {
        publisher.offer(
                Topics.RESULTS,
                delivery.header().getJobId(),
                addressed(delivery, failure(TaskFailure.Cause.CAUSE_HANDED_BACK, reason)));
    }

    AcknowledgeType giveUp(DeliveredTask delivery, String reason, @Nullable Throwable cause) {
        StringWriter trace = new StringWriter();
        if (cause != null) {
            cause.printStackTrace(new PrintWriter(trace));
        }
        publisher.bury(
                DeadLetter.newBuilder()
                        .setHeader(delivery.header())
                        .setReason(cut(reason))
                        .setStackTrace(cut(trace.toString()))
                        .setGivenUpBy(workerName),
                delivery.bytes());
        metrics.deadLettered();
        log.accept(name(delivery) + " is given up and kept on " + Topics.DEAD_LETTERS + ": " + reason);
        if (delivery.isTask()) {
            fail(delivery, TaskFailure.Cause.CAUSE_POISON, reason);
        }
        return AcknowledgeType.REJECT;
    }

    static String describe(Throwable cause) {
        if (cause instanceof OutOfMemoryError) {
            return "the worker ran out of memory; give it a larger heap or fewer --threads";
        }
        return cause instanceof UnreadableMessageException ? String.valueOf(cause.getMessage()) : cause.toString();
    }

    private void fail(DeliveredTask delivery, TaskFailure.Cause cause, String message) {
        answer(delivery, failure(cause, message));
    }

    private void answer(DeliveredTask delivery, ResultEnvelope.Builder result) {
        publisher.publish(Topics.RESULTS, delivery.header().getJobId(), addressed(delivery, result));
    }

    private static ResultEnvelope.Builder failure(TaskFailure.Cause cause, String message) {
        return ResultEnvelope.newBuilder()
                .setFailure(TaskFailure.newBuilder().setCause(cause).setMessage(cut(message)));
    }

    private static ResultEnvelope addressed(DeliveredTask delivery, ResultEnvelope.Builder result) {
        return result.setVersion(Topics.WIRE_VERSION)
                .setHeader(delivery.header())
                .setDeliveries(delivery.count())
                .build();
    }

    private static String name(DeliveredTask delivery) {
        return delivery.isDirected() ? "a task directed to this worker" : "the task at offset " + delivery.offset();
    }

    private static String cut(String text) {
        return text.substring(0, Math.min(text.length(), MAX_TEXT));
    }
}

package org.beamwright.coordinator.cluster;

import com.google.protobuf.ByteString;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.kafka.PackedValue;
import org.beamwright.proto.kafka.Publisher;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.TaskEnvelope;
import org.beamwright.proto.v1.TaskHeader;

/** A task that has been submitted and not yet answered, with everyone who waits for it. */
final class PendingTask {
    private record Waiter<R>(TaskCodec<?, R> codec, CompletableFuture<R> result) {
        void complete(Payload payload) {
            try {
                result.complete(codec.decodeResult(payload));
            } catch (RuntimeException | Error e) {
                result.completeExceptionally(e);
            }
        }
    }

    final TaskHeader header;
    final ByteString body;
    final Set<ByteString> needs;
    final long submittedNanos = System.nanoTime();

    private final List<Waiter<?>> waiters = new CopyOnWriteArrayList<>();
    private final AtomicInteger repeats = new AtomicInteger();
    private volatile TaskEnvelope lastSent = TaskEnvelope.getDefaultInstance();

    /** The worker that it is directed to, until that has been tried; empty for any worker. */
    volatile String directedTo = "";

    PendingTask(TaskHeader header, ByteString body, Set<ByteString> needs) {
        this.header = header;
        this.body = body;
        this.needs = needs;
    }

    static String idOf(String kind, ByteString body) {
        ByteString hash = PackedValue.hash(ByteString.copyFromUtf8(kind + "\0").concat(body));
        return HexFormat.of().formatHex(hash.substring(0, 16).toByteArray());
    }

    TaskKey key() {
        return TaskKey.of(header);
    }

    <R> void await(TaskCodec<?, R> codec, CompletableFuture<R> result) {
        waiters.add(new Waiter<>(codec, result));
    }

    boolean unwanted() {
        return waiters.stream().allMatch(waiter -> waiter.result().isDone());
    }

    TaskEnvelope envelope(JobValues values, Publisher publisher) {
        lastSent = TaskEnvelope.newBuilder()
                .setVersion(Topics.WIRE_VERSION)
                .setHeader(header)
                .setBody(publisher.body(body))
                .addAllValues(values.locate(needs, publisher))
                .build();
        return lastSent;
    }

    TaskEnvelope lastSent() {
        return lastSent;
    }

    /** Counts one more sending after the first, and returns how many there have been. */
    int repeat() {
        return repeats.incrementAndGet();
    }

    void complete(Payload payload) {
        waiters.forEach(waiter -> waiter.complete(payload));
    }

    void fail(Throwable reason) {
        waiters.forEach(waiter -> waiter.result().completeExceptionally(reason));
    }
}

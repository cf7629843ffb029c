package org.beamwright.worker;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.kafka.common.errors.InterruptException;
import org.beamwright.core.Parallel;
import org.beamwright.core.task.CacheUse;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.TaskKinds;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.kafka.ValueFetcher;
import org.beamwright.proto.v1.TaskEnvelope;
import org.beamwright.proto.v1.ValueLocation;
import org.beamwright.proto.v1.ValueRef;

/** Decodes a task, runs it and encodes its result. */
final class TaskRunner {
    /** However large they are, so many values stay decoded: a case that did not would never hit the beam cache. */
    private static final int VALUES_ALWAYS_KEPT = 8;

    private static final double NOTABLE_SECONDS = 0.001;

    private record ValueKey(ByteString sha256, Class<?> type) {}

    private final TaskKinds kinds;
    private final Workspace workspace;
    private final ValueFetcher fetcher;
    private final long valueBytes = Runtime.getRuntime().maxMemory() / 16;
    /** Apart from the beams, which are cached under these very objects and must not push them out. */
    private final Workspace decodedValues = new Workspace(Parallel.SERIAL, valueBytes);

    TaskRunner(TaskKinds kinds, Workspace workspace, ValueFetcher fetcher) {
        this.kinds = kinds;
        this.workspace = workspace;
        this.fetcher = fetcher;
    }

    /** A task's result, and what it needed of the caches. */
    record Computed(Payload result, List<CacheUse> cacheUses) {}

    Computed run(DeliveredTask delivery, BooleanSupplier stopped) {
        TaskEnvelope task = new Payload(ByteString.copyFrom(delivery.bytes())).as(TaskEnvelope.parser());
        if (Integer.compareUnsigned(task.getVersion(), Topics.WIRE_VERSION) > 0) {
            throw UnreadableMessageException.newer("wire version " + task.getVersion());
        }
        TaskCodec<?, ?> codec = kinds.named(task.getHeader().getKind());
        for (int attempt = 1; ; attempt++) {
            try {
                return run(codec, task);
            } catch (CancellationException | InterruptException e) {
                // It may have been waiting for a cache entry that a cancelled task was computing.
                if (stopped.getAsBoolean() || attempt == RunningTasks.TRIES) {
                    throw e;
                }
                Thread.interrupted();
            }
        }
    }

    private <T extends Task<R>, R> Computed run(TaskCodec<T, R> codec, TaskEnvelope envelope) {
        Map<Integer, CacheUse> byId = new ConcurrentHashMap<>();
        Consumer<CacheUse> uses = use -> byId.merge(use.id(), use, (first, again) -> first.computed() ? first : again);
        T task = codec.decodeTask(
                fetcher.read(envelope.getBody()),
                new Values(envelope.getValuesList(), decodedValues.reportingTo(uses)));
        Payload result = new Payload(
                codec.encodeResult(task.run(workspace.reportingTo(uses))).toByteString());
        return new Computed(
                result,
                byId.values().stream()
                        .filter(use -> use.seconds() >= NOTABLE_SECONDS)
                        .toList());
    }

    private final class Values implements ValueReader {
        private final List<ValueLocation> locations;
        private final Workspace decoded;

        Values(List<ValueLocation> locations, Workspace decoded) {
            this.locations = locations;
            this.decoded = decoded;
        }

        @Override
        public <V> V get(ValueRef ref, Class<V> type, Function<Payload, V> decode) {
            ValueLocation location = locations.stream()
                    .filter(candidate -> candidate.getSha256().equals(ref.getSha256()))
                    .findFirst()
                    .orElseThrow(
                            () -> new UnreadableMessageException("a task refers to a value that it does not locate"));
            // Voxel indices take a byte on the wire and four in memory.
            long bytes = Math.min(2L * location.getSizeBytes(), valueBytes / VALUES_ALWAYS_KEPT);
            return decoded.cached(
                    new ValueKey(ref.getSha256(), type),
                    type,
                    () -> decode.apply(fetcher.read(location)),
                    value -> bytes);
        }
    }
}

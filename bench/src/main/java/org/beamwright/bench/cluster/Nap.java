package org.beamwright.bench.cluster;

import com.google.protobuf.ByteString;
import com.google.protobuf.BytesValue;
import com.google.protobuf.Int64Value;
import com.google.protobuf.Message;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.beamwright.coordinator.capacity.JobShape;
import org.beamwright.core.task.CacheUse;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.TaskKinds;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kinds.StandardKinds;

/**
 * A task that takes its time and no processor, so that a small machine can stand for many workers.
 *
 * @param cacheUses each takes its own time too, on a worker that has not yet met it
 */
record Nap(int number, int millis, List<CacheUse> cacheUses) implements Task<Long> {
    static final TaskKinds KINDS = TaskKinds.NONE
            .with(new Codec<>("nap", Nap.class, nap -> nap, nap -> nap))
            .with(new Codec<>("sequence-fluence", Step.class, Step::nap, Step::new));

    private static final double SPREAD = 0.3;

    /** Goes by the name of one of a plan's steps, and so is directed as they are. */
    record Step(Nap nap) implements Task<Long> {
        @Override
        public Long run(Workspace workspace) {
            return nap.run(workspace);
        }
    }

    Nap(int number, int millis) {
        this(number, millis, List.of());
    }

    /** Draws the time from a log-normal distribution that has the mean. */
    static Nap around(int number, double meanMillis, SplittableRandom random) {
        return new Nap(number, (int)
                Math.round(meanMillis * Math.exp(SPREAD * random.nextGaussian() - SPREAD * SPREAD / 2)));
    }

    /** Returns the task that takes as long as a recorded one. */
    static Task<Long> like(JobShape.Step recorded, int number) {
        Nap nap = new Nap(number, (int) Math.round(1000 * recorded.cachedSeconds()), recorded.cacheUses());
        return StandardKinds.isStep(recorded.kind()) ? new Step(nap) : nap;
    }

    @Override
    public Long run(Workspace workspace) {
        cacheUses.forEach(use ->
                workspace.cached(use.id(), Long.class, () -> sleep(Math.round(1000 * use.seconds())), slept -> 1));
        return sleep(millis);
    }

    private static Long sleep(long millis) {
        Daemons.pause(Duration.ofMillis(millis));
        return millis;
    }

    private record Codec<T extends Task<Long>>(
            String kind, Class<T> type, Function<T, Nap> toNap, Function<Nap, T> toTask) implements TaskCodec<T, Long> {
        @Override
        public Message encodeTask(T task, ValueWriter values) {
            Nap nap = toNap.apply(task);
            ByteBuffer bytes = ByteBuffer.allocate(8 + 12 * nap.cacheUses.size())
                    .putInt(nap.number)
                    .putInt(nap.millis);
            nap.cacheUses.forEach(use -> bytes.putInt(use.id()).putDouble(use.seconds()));
            return BytesValue.of(ByteString.copyFrom(bytes.flip()));
        }

        @Override
        public T decodeTask(Payload payload, ValueReader values) {
            ByteBuffer bytes = payload.as(BytesValue.parser()).getValue().asReadOnlyByteBuffer();
            Nap nap = new Nap(bytes.getInt(), bytes.getInt(), new ArrayList<>());
            while (bytes.hasRemaining()) {
                nap.cacheUses.add(new CacheUse(bytes.getInt(), bytes.getDouble(), false));
            }
            return toTask.apply(nap);
        }

        @Override
        public Message encodeResult(Long result) {
            return Int64Value.of(result);
        }

        @Override
        public Long decodeResult(Payload payload) {
            return payload.as(Int64Value.parser()).getValue();
        }
    }
}

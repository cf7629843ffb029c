package org.beamwright.bench.cluster;

import com.google.protobuf.Int64Value;
import com.google.protobuf.Message;
import java.time.Duration;
import java.util.SplittableRandom;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;
import org.beamwright.proto.Payload;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.TaskKinds;
import org.beamwright.proto.ValueReader;
import org.beamwright.proto.ValueWriter;
import org.beamwright.proto.kafka.Daemons;

/** A task that takes its time and no processor, so that a small machine can stand for many workers. */
record Nap(int number, int millis) implements Task<Long> {
    static final TaskKinds KINDS = TaskKinds.NONE.with(new Codec());

    private static final double SPREAD = 0.3;

    /** Draws the time from a log-normal distribution that has the mean. */
    static Nap around(int number, double meanMillis, SplittableRandom random) {
        return new Nap(number, (int)
                Math.round(meanMillis * Math.exp(SPREAD * random.nextGaussian() - SPREAD * SPREAD / 2)));
    }

    @Override
    public Long run(Workspace workspace) {
        Daemons.pause(Duration.ofMillis(millis));
        return (long) millis;
    }

    private static final class Codec implements TaskCodec<Nap, Long> {
        @Override
        public String kind() {
            return "nap";
        }

        @Override
        public Class<Nap> type() {
            return Nap.class;
        }

        @Override
        public Message encodeTask(Nap task, ValueWriter values) {
            return Int64Value.of((long) task.number << 32 | task.millis);
        }

        @Override
        public Nap decodeTask(Payload payload, ValueReader values) {
            long packed = decodeResult(payload);
            return new Nap((int) (packed >> 32), (int) packed);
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

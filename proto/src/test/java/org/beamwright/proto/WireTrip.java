package org.beamwright.proto;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.beamwright.core.task.Task;
import org.beamwright.proto.v1.ValueRef;

/** Takes tasks and results through their codecs' bytes and back, without a broker. */
public final class WireTrip implements ValueWriter, ValueReader {
    private final List<ByteString> values = new ArrayList<>();

    public static <T extends Task<R>, R> T task(TaskCodec<T, R> codec, T task) {
        WireTrip trip = new WireTrip();
        return codec.decodeTask(new Payload(codec.encodeTask(task, trip).toByteString()), trip);
    }

    public static <R> R result(TaskCodec<?, R> codec, R result) {
        return codec.decodeResult(new Payload(codec.encodeResult(result).toByteString()));
    }

    @Override
    public <V> ValueRef put(V value, Function<V, Message> encode) {
        values.add(encode.apply(value).toByteString());
        return ValueRef.newBuilder()
                .setSha256(ByteString.copyFromUtf8(Integer.toString(values.size() - 1)))
                .build();
    }

    @Override
    public <V> V get(ValueRef ref, Class<V> type, Function<Payload, V> decode) {
        return decode.apply(
                new Payload(values.get(Integer.parseInt(ref.getSha256().toStringUtf8()))));
    }
}

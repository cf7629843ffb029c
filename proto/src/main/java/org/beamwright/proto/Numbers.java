package org.beamwright.proto;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.AbstractList;
import java.util.List;
import java.util.function.IntFunction;
import org.beamwright.core.Internal;

/** Carries arrays in and out of repeated fields. */
public final class Numbers {
    private Numbers() {}

    public static List<Float> list(float[] values) {
        return view(values.length, n -> values[n]);
    }

    public static List<Double> list(double[] values) {
        return view(values.length, n -> values[n]);
    }

    public static List<Integer> list(int[] values) {
        return view(values.length, n -> values[n]);
    }

    public static float[] floats(List<Float> list) {
        float[] values = new float[list.size()];
        for (int n = 0; n < values.length; n++) {
            values[n] = list.get(n);
        }
        return values;
    }

    public static double[] doubles(List<Double> list) {
        return list.stream().mapToDouble(Double::doubleValue).toArray();
    }

    public static int[] ints(List<Integer> list) {
        return list.stream().mapToInt(Integer::intValue).toArray();
    }

    /** Packs a volume, which a repeated field would take far longer over. */
    @Internal
    public static ByteString bytes(float[] values) {
        byte[] bytes = new byte[Float.BYTES * values.length];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(values);
        return UnsafeByteOperations.unsafeWrap(bytes);
    }

    @Internal
    public static float[] floats(ByteString bytes) {
        if (bytes.size() % Float.BYTES != 0) {
            throw new UnreadableMessageException("a message is damaged: a volume is cut short");
        }
        float[] values = new float[bytes.size() / Float.BYTES];
        bytes.asReadOnlyByteBuffer()
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer()
                .get(values);
        return values;
    }

    private static <N> List<N> view(int size, IntFunction<N> element) {
        return new AbstractList<>() {
            @Override
            public N get(int index) {
                return element.apply(index);
            }

            @Override
            public int size() {
                return size;
            }
        };
    }
}

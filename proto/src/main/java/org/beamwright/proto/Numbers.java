package org.beamwright.proto;

import java.util.AbstractList;
import java.util.List;
import java.util.function.IntFunction;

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

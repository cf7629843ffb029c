package org.beamwright.core.delivery;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Beam;

/** One beam as it is delivered in a fraction: fixed jaws and a series of segments. */
public record Field(Beam beam, Jaws jaws, List<Segment> segments) {
    public Field {
        segments = List.copyOf(segments);
    }

    public double muPerFraction() {
        return segments.stream().mapToDouble(Segment::mu).sum();
    }

    /** Returns the exact fluence of so many fractions, with what leaks through the leaves inside the jaws. */
    public FluenceMap fluence(Mlc mlc, int fractions) {
        DoubleStream tipsMm = segments.stream()
                .flatMapToDouble(s -> DoubleStream.concat(Arrays.stream(s.leftMm()), Arrays.stream(s.rightMm())));
        double[] xEdgesMm = edgesWithin(tipsMm, jaws.x1Mm(), jaws.x2Mm());
        double[] yEdgesMm = edgesWithin(Arrays.stream(mlc.leafEdgesMm()), jaws.y1Mm(), jaws.y2Mm());
        int columns = xEdgesMm.length - 1;
        float[] mu = new float[columns * (yEdgesMm.length - 1)];
        for (int row = 0; row < yEdgesMm.length - 1; row++) {
            int leaf = -Arrays.binarySearch(mlc.leafEdgesMm(), (yEdgesMm[row] + yEdgesMm[row + 1]) / 2) - 2;
            boolean hasLeaf = leaf >= 0 && leaf < mlc.leafPairs();
            for (int column = 0; column < columns; column++) {
                double xMm = (xEdgesMm[column] + xEdgesMm[column + 1]) / 2;
                double sum = 0;
                for (Segment segment : segments) {
                    boolean open = hasLeaf && segment.leftMm()[leaf] < xMm && xMm < segment.rightMm()[leaf];
                    sum += segment.mu() * (open ? 1 : mlc.transmission());
                }
                mu[row * columns + column] = (float) (sum * fractions);
            }
        }
        return new FluenceMap(xEdgesMm, yEdgesMm, mu);
    }

    private static double[] edgesWithin(DoubleStream candidatesMm, double lowMm, double highMm) {
        return DoubleStream.concat(
                        candidatesMm.filter(edge -> edge > lowMm && edge < highMm), DoubleStream.of(lowMm, highMm))
                .map(edge -> edge + 0.0)
                .sorted()
                .distinct()
                .toArray();
    }
}

package org.beamwright.core.dose;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.beamwright.core.Internal;

/** Weights a fluence map by the distance from the axis. The weight is level over fixed tiles, so that dose stays linear in fluence. */
@Internal
public final class RadialWeights {
    private static final double TILE_MM = 20;

    private RadialWeights() {}

    public static FluenceMap apply(FluenceMap map, DoubleUnaryOperator weightAtMm) {
        double[] xEdgesMm = tiled(map.xEdgesMm());
        double[] yEdgesMm = tiled(map.yEdgesMm());
        int columns = xEdgesMm.length - 1;
        float[] mu = new float[columns * (yEdgesMm.length - 1)];
        for (int j = 0, row = 0; j < yEdgesMm.length - 1; j++) {
            row += yEdgesMm[j] >= map.yEdgesMm()[row + 1] ? 1 : 0;
            double yMm = tileCentreMm(yEdgesMm[j]);
            for (int i = 0, column = 0; i < columns; i++) {
                column += xEdgesMm[i] >= map.xEdgesMm()[column + 1] ? 1 : 0;
                double xMm = tileCentreMm(xEdgesMm[i]);
                mu[j * columns + i] = map.mu()[row * map.columns() + column]
                        * (float) weightAtMm.applyAsDouble(Math.sqrt(xMm * xMm + yMm * yMm));
            }
        }
        return new FluenceMap(xEdgesMm, yEdgesMm, mu);
    }

    private static double[] tiled(double[] edgesMm) {
        double lastMm = edgesMm[edgesMm.length - 1];
        DoubleStream tilesMm =
                DoubleStream.iterate(tileCentreMm(edgesMm[0]) + TILE_MM / 2, mm -> mm < lastMm, mm -> mm + TILE_MM);
        return DoubleStream.concat(Arrays.stream(edgesMm), tilesMm)
                .map(mm -> mm + 0.0)
                .sorted()
                .distinct()
                .toArray();
    }

    private static double tileCentreMm(double atMm) {
        return TILE_MM * (Math.floor(atMm / TILE_MM) + 0.5);
    }
}

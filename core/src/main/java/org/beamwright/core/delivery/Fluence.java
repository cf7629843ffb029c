package org.beamwright.core.delivery;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.machine.LeafLayer;

/** Sums what passes the jaws and the leaves between control points, with what leaks through the leaves. */
final class Fluence {
    /** Edges that move are followed on cells of this size, and in steps of half of it. */
    private static final double CELL_MM = 1;

    private final List<LeafLayer> layers;
    private final double[] xEdgesMm;
    private final double[] yEdgesMm;
    private final int columns;
    private final double[] mu;

    private Fluence(List<LeafLayer> layers, double[] xEdgesMm, double[] yEdgesMm) {
        this.layers = layers;
        this.xEdgesMm = xEdgesMm;
        this.yEdgesMm = yEdgesMm;
        columns = xEdgesMm.length - 1;
        mu = new double[columns * (yEdgesMm.length - 1)];
    }

    /** Where nothing moves while the beam is on, the map's edges are those of the leaves and jaws, and it is exact. */
    static FluenceMap of(List<ControlPoint> points, List<LeafLayer> layers, int fractions) {
        requireFit(points, layers);
        boolean xMoves = false;
        boolean yMoves = false;
        for (int n = 1; n < points.size(); n++) {
            ControlPoint from = points.get(n - 1);
            ControlPoint to = points.get(n);
            xMoves |= to.mu() > 0 && from.leafTravelMm(to) + from.jawTravelMm(to) > 0;
            yMoves |= to.mu() > 0
                    && (from.jaws().y1Mm() != to.jaws().y1Mm()
                            || from.jaws().y2Mm() != to.jaws().y2Mm());
        }
        DoubleStream tipsMm = points.stream()
                .flatMap(point -> point.leaves().stream())
                .flatMapToDouble(
                        leaves -> DoubleStream.concat(Arrays.stream(leaves.leftMm()), Arrays.stream(leaves.rightMm())));
        Fluence sum = new Fluence(
                layers,
                edgesMm(
                        points.stream()
                                .flatMapToDouble(point -> DoubleStream.of(
                                        point.jaws().x1Mm(), point.jaws().x2Mm())),
                        xMoves ? DoubleStream.empty() : tipsMm,
                        xMoves),
                edgesMm(
                        points.stream()
                                .flatMapToDouble(point -> DoubleStream.of(
                                        point.jaws().y1Mm(), point.jaws().y2Mm())),
                        layers.stream().flatMapToDouble(layer -> Arrays.stream(layer.edgesMm())),
                        yMoves));
        for (int n = 1; n < points.size(); n++) {
            sum.addInterval(points.get(n - 1), points.get(n));
        }
        float[] courseMu = new float[sum.mu.length];
        for (int cell = 0; cell < courseMu.length; cell++) {
            courseMu[cell] = (float) (sum.mu[cell] * fractions);
        }
        return new FluenceMap(sum.xEdgesMm, sum.yEdgesMm, courseMu);
    }

    private void addInterval(ControlPoint from, ControlPoint to) {
        double travelMm = Math.max(from.leafTravelMm(to), from.jawTravelMm(to));
        int steps = to.mu() == 0 ? 0 : (int) Math.max(1, Math.ceil(2 * travelMm / CELL_MM));
        for (int step = 0; step < steps; step++) {
            ControlPoint shape = from.towards(to, (step + 0.5) / steps, to.mu() / steps);
            for (int row = 0; row < yEdgesMm.length - 1; row++) {
                addRow(shape, row);
            }
        }
    }

    private void addRow(ControlPoint shape, int row) {
        Jaws jaws = shape.jaws();
        double height = share(jaws.y1Mm(), jaws.y2Mm(), yEdgesMm[row], yEdgesMm[row + 1]);
        double yMm = (yEdgesMm[row] + yEdgesMm[row + 1]) / 2;
        int[] pairs = layers.stream().mapToInt(layer -> layer.pairAt(yMm)).toArray();
        for (int column = 0; column < columns && height > 0; column++) {
            double fromMm = Math.max(jaws.x1Mm(), xEdgesMm[column]);
            double toMm = Math.min(jaws.x2Mm(), xEdgesMm[column + 1]);
            if (fromMm < toMm) {
                double width = (toMm - fromMm) / (xEdgesMm[column + 1] - xEdgesMm[column]);
                mu[row * columns + column] +=
                        shape.mu() * height * width * passing(shape.leaves(), pairs, 0, fromMm, toMm);
            }
        }
    }

    /** Returns the share of the fluence along a stretch of a row that passes this layer and those after it. */
    private double passing(List<Leaves> leaves, int[] pairs, int layer, double fromMm, double toMm) {
        if (layer == leaves.size()) {
            return 1;
        }
        int pair = pairs[layer];
        double transmission = layers.get(layer).transmission();
        double all = passing(leaves, pairs, layer + 1, fromMm, toMm);
        if (pair < 0) {
            return all;
        }
        double openFromMm = Math.max(fromMm, leaves.get(layer).leftMm()[pair]);
        double openToMm = Math.min(toMm, leaves.get(layer).rightMm()[pair]);
        if (openFromMm >= openToMm) {
            return transmission * all;
        }
        double open =
                (openToMm - openFromMm) / (toMm - fromMm) * passing(leaves, pairs, layer + 1, openFromMm, openToMm);
        return open + transmission * (all - open);
    }

    private static double share(double fromMm, double toMm, double lowMm, double highMm) {
        return Math.max(0, Math.min(toMm, highMm) - Math.max(fromMm, lowMm)) / (highMm - lowMm);
    }

    private static double[] edgesMm(DoubleStream jaws, DoubleStream leavesMm, boolean moving) {
        double[] jawsMm = jaws.sorted().toArray();
        double lowMm = jawsMm[0];
        double highMm = jawsMm[jawsMm.length - 1];
        DoubleStream innerMm = moving
                ? DoubleStream.iterate(CELL_MM * Math.floor(lowMm / CELL_MM), mm -> mm < highMm, mm -> mm + CELL_MM)
                : Arrays.stream(jawsMm);
        return DoubleStream.concat(
                        DoubleStream.concat(innerMm, leavesMm).filter(edge -> edge > lowMm && edge < highMm),
                        DoubleStream.of(lowMm, highMm))
                .map(edge -> edge + 0.0)
                .sorted()
                .distinct()
                .toArray();
    }

    private static void requireFit(List<ControlPoint> points, List<LeafLayer> layers) {
        for (ControlPoint point : points) {
            List<Leaves> leaves = point.leaves();
            if (!leaves.isEmpty()
                    && (leaves.size() != layers.size()
                            || IntStream.range(0, layers.size())
                                    .anyMatch(n -> leaves.get(n).leftMm().length
                                            != layers.get(n).pairs()))) {
                throw new InputException(
                        "a field's leaves are not those of its machine; use the machine that it was planned for");
            }
        }
    }
}

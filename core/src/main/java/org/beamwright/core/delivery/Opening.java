package org.beamwright.core.delivery;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.machine.LeafLayer;

/** What the jaws and every layer of leaves leave open in one row of a control point, in mm at the isocentre. It may be empty. */
@Internal
public record Opening(double leftMm, double rightMm, double lowMm, double highMm) {
    /** Planning systems park a closed pair with a gap up to this wide. */
    private static final double PARKED_GAP_MM = 1;

    /** Returns one for each row between the borders of any layer, from the bottom up; a single one where there are only jaws. */
    public static List<Opening> rows(ControlPoint point, List<LeafLayer> layers) {
        Jaws jaws = point.jaws();
        double[] bordersMm = layers.isEmpty()
                ? new double[] {jaws.y1Mm(), jaws.y2Mm()}
                : layers.stream()
                        .flatMapToDouble(layer -> Arrays.stream(layer.edgesMm()))
                        .sorted()
                        .distinct()
                        .toArray();
        return IntStream.range(1, bordersMm.length)
                .mapToObj(row -> between(
                        Math.max(jaws.y1Mm(), bordersMm[row - 1]),
                        Math.min(jaws.y2Mm(), bordersMm[row]),
                        point,
                        layers))
                .toList();
    }

    private static Opening between(double lowMm, double highMm, ControlPoint point, List<LeafLayer> layers) {
        double leftMm = point.jaws().x1Mm();
        double rightMm = point.jaws().x2Mm();
        for (int layer = 0; layer < point.leaves().size(); layer++) {
            int pair = layers.get(layer).pairAt((lowMm + highMm) / 2);
            if (pair >= 0) {
                leftMm = Math.max(leftMm, point.leaves().get(layer).leftMm()[pair]);
                rightMm = Math.min(rightMm, point.leaves().get(layer).rightMm()[pair]);
            }
        }
        return new Opening(leftMm, rightMm, lowMm, highMm);
    }

    public double gapMm() {
        return rightMm - leftMm;
    }

    public double heightMm() {
        return highMm - lowMm;
    }

    public boolean isEmpty() {
        return gapMm() <= 0 || heightMm() <= 0;
    }

    /** False for a pair that is only parked. */
    public boolean isOpen() {
        return gapMm() > PARKED_GAP_MM && heightMm() > 0;
    }
}

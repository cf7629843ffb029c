package org.beamwright.core.delivery;

import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.machine.LeafLayer;
import org.beamwright.core.machine.Machine;

/**
 * How intricate the openings of some fields are. Each figure is a mean over the openings, weighted by the monitor units that lead up to
 * them. Of two layers of leaves, the opening is what both leave open.
 *
 * @param openMu the monitor units of a fraction that pass an opening
 * @param areaMm2 the open area at the isocentre
 * @param gapMm the opening's mean width along the leaves' travel
 * @param edgePerMm the length of the leaves' open sides over the open area
 * @param smallGapShare the share of the open leaf pairs that are under 10 mm apart
 */
@Internal
public record Complexity(double openMu, double areaMm2, double gapMm, double edgePerMm, double smallGapShare) {
    public static final Complexity NONE = new Complexity(0, 0, 0, 0, 0);

    private static final double SMALL_GAP_MM = 10;

    public static Complexity of(Field field, Machine machine) {
        return of(
                field.controlPoints(),
                machine.collimator().layers().stream().map(LeafLayer::edgesMm).toList());
    }

    /** Takes the borders of each layer's leaf pairs, of which a field of jaws alone has none. */
    public static Complexity of(List<ControlPoint> points, List<double[]> layersEdgesMm) {
        List<LeafLayer> layers =
                layersEdgesMm.stream().map(edgesMm -> new LeafLayer(edgesMm, 0)).toList();
        return points.stream()
                .filter(point -> point.mu() > 0)
                .map(point -> of(point, layers))
                .reduce(NONE, Complexity::and);
    }

    /** Returns the complexity of these openings and the other's together. */
    public Complexity and(Complexity other) {
        double share = other.openMu == 0 ? 0 : other.openMu / (openMu + other.openMu);
        return new Complexity(
                openMu + other.openMu,
                areaMm2 + share * (other.areaMm2 - areaMm2),
                gapMm + share * (other.gapMm - gapMm),
                edgePerMm + share * (other.edgePerMm - edgePerMm),
                smallGapShare + share * (other.smallGapShare - smallGapShare));
    }

    private static Complexity of(ControlPoint point, List<LeafLayer> layers) {
        double areaMm2 = 0;
        double heightMm = 0;
        double sidesMm = 0;
        int open = 0;
        int small = 0;
        List<Opening> rows = Opening.rows(point, layers);
        for (int n = 0; n < rows.size(); n++) {
            Opening row = rows.get(n);
            if (row.isOpen()) {
                areaMm2 += row.gapMm() * row.heightMm();
                heightMm += row.heightMm();
                sidesMm += 2 * (row.gapMm() - (n > 0 && rows.get(n - 1).isOpen() ? sharedMm(row, rows.get(n - 1)) : 0));
                open++;
                small += row.gapMm() < SMALL_GAP_MM ? 1 : 0;
            }
        }
        return open == 0
                ? NONE
                : new Complexity(point.mu(), areaMm2, areaMm2 / heightMm, sidesMm / areaMm2, (double) small / open);
    }

    private static double sharedMm(Opening row, Opening below) {
        return Math.max(0, Math.min(row.rightMm(), below.rightMm()) - Math.max(row.leftMm(), below.leftMm()));
    }
}

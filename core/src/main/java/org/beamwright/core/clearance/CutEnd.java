package org.beamwright.core.clearance;

import java.util.Optional;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/**
 * A plane at which the image stops though the patient goes on.
 *
 * @param side +1 towards the head, -1 towards the feet
 * @param missing stands for the part of the patient beyond the plane
 */
record CutEnd(int side, double zMm, Box missing) {
    /** No natural end of a body is flatter than a ball of this radius. */
    private static final double FLATTEST_RADIUS_MM = 110;
    /** Beyond a cut, only stubs of contoured organs are left. */
    private static final double MOST_LEFT_SHARE = 0.35;

    private static final double HEAD_SIDE_MM = 200;
    private static final double HEAD_LENGTH_MM = 250;
    private static final double BODY_LENGTH_MM = 1000;
    /** A larger cross-section is a trunk's. */
    private static final double LARGEST_HEAD_MM2 = 40_000;

    /** Finds the outermost slice after which the tissue ends more abruptly than a body can, wherever that is in the grid. */
    static Optional<CutEnd> find(Outline outline, int side, ClearanceModel model) {
        Grid grid = outline.grid();
        int outermost = side > 0 ? grid.nz() - 1 : 0;
        double beyondMm2 = 0;
        for (int k = outermost; k >= 0 && k < grid.nz(); k -= side) {
            // The next slice may be cut half way, so compare with those after it.
            beyondMm2 = Math.max(beyondMm2, outline.areaMm2(k + 2 * side));
            double fallMm = grid.spacingMm().z() * (outline.areaMm2(k + side) == 0 ? 1 : 2);
            double areaMm2 = outline.areaMm2(k);
            if (beyondMm2 < MOST_LEFT_SHARE * areaMm2
                    && areaMm2 - beyondMm2 > 2 * Math.PI * FLATTEST_RADIUS_MM * fallMm) {
                return Optional.of(at(outline, k, side, model));
            }
        }
        return Optional.empty();
    }

    private static CutEnd at(Outline outline, int slice, int side, ClearanceModel model) {
        Box face = Box.around(outline.edgeMm(slice, 1));
        double zMm = face.lowMm().z() + side * outline.grid().spacingMm().z() / 2;
        boolean head = side > 0 && outline.areaMm2(slice) < LARGEST_HEAD_MM2;
        Box usual = Box.of(
                face.centreMm(),
                new Vec3(head ? HEAD_SIDE_MM : model.bodyWidthMm(), 0, 0),
                new Vec3(0, head ? HEAD_SIDE_MM : model.bodyThicknessMm(), 0));
        return new CutEnd(
                side, zMm, face.union(usual).withZ(zMm, zMm + side * (head ? HEAD_LENGTH_MM : BODY_LENGTH_MM)));
    }

    /** Tells whether the ray comes out of the missing part of the patient on its way to the point. */
    boolean isCrossed(Vec3 sourceMm, Vec3 pointMm) {
        double sourceBeyondMm = side * (sourceMm.z() - zMm);
        double pointWithinMm = side * (zMm - pointMm.z());
        return sourceBeyondMm > 0
                && pointWithinMm > 0
                && missing.spans(
                        pointMm.plus(sourceMm.minus(pointMm).times(pointWithinMm / (pointWithinMm + sourceBeyondMm))));
    }

    String name() {
        return side > 0 ? "upper" : "lower";
    }
}

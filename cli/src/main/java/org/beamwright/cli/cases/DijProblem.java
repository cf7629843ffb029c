package org.beamwright.cli.cases;

import java.util.Arrays;
import java.util.BitSet;
import org.beamwright.core.InputException;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.fluence.ListedProblem;
import org.beamwright.core.fluence.SparseRows;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.WrittenPenalties;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.Protocol;

/** A protocol's written penalties on matRad's matrix. Its variables are matRad's bixel weights, for one fraction. */
final class DijProblem {
    private DijProblem() {}

    static ListedProblem of(SparseRows fractionGy, Matching matching) {
        Protocol protocol = matching.protocol();
        PlanningCase planningCase = new PlanningCase(matching.patient(), protocol, BeamModel.builtIn(), Vec3.ZERO);
        if (planningCase.isAutomatic()) {
            throw new InputException(
                    "protocol " + protocol.name()
                            + " leaves penalties to the planner, which needs its own dose engine; write penalties for each target, and for each structure that has criteria");
        }
        if (protocol.smoothness() > 0) {
            throw new InputException("a dij does not say which bixels are neighbours; take smoothness out of protocol "
                    + protocol.name());
        }
        WrittenPenalties written = WrittenPenalties.of(planningCase);
        return new ListedProblem(
                product(written.voxelsOfRows(), fractionGy, protocol.fractions()), null, written.terms());
    }

    static float[] courseGy(SparseRows fractionGy, double[] weights, int fractions) {
        float[] doseGy = new float[fractionGy.rows()];
        for (int voxel = 0; voxel < doseGy.length; voxel++) {
            double sumGy = 0;
            for (int entry = fractionGy.start()[voxel]; entry < fractionGy.start()[voxel + 1]; entry++) {
                sumGy += fractionGy.value()[entry] * weights[fractionGy.column()[entry]];
            }
            doseGy[voxel] = (float) (fractions * sumGy);
        }
        return doseGy;
    }

    private static SparseRows product(SparseRows left, SparseRows right, double factor) {
        int[] start = new int[left.rows() + 1];
        int[] column = new int[right.start()[right.rows()]];
        float[] value = new float[column.length];
        double[] sums = new double[right.columns()];
        BitSet touched = new BitSet(right.columns());
        for (int row = 0; row < left.rows(); row++) {
            for (int part = left.start()[row]; part < left.start()[row + 1]; part++) {
                int voxel = left.column()[part];
                for (int entry = right.start()[voxel]; entry < right.start()[voxel + 1]; entry++) {
                    sums[right.column()[entry]] += factor * left.value()[part] * right.value()[entry];
                    touched.set(right.column()[entry]);
                }
            }
            int at = start[row];
            start[row + 1] = at + touched.cardinality();
            if (start[row + 1] > column.length) {
                column = Arrays.copyOf(column, start[row + 1]);
                value = Arrays.copyOf(value, column.length);
            }
            for (int bixel = touched.nextSetBit(0); bixel >= 0; bixel = touched.nextSetBit(bixel + 1)) {
                column[at] = bixel;
                value[at++] = (float) sums[bixel];
                sums[bixel] = 0;
            }
            touched.clear();
        }
        return new SparseRows(
                right.columns(),
                start,
                Arrays.copyOf(column, start[left.rows()]),
                Arrays.copyOf(value, start[left.rows()]));
    }
}

package org.beamwright.core.objective;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.beamwright.core.InputException;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.sampling.Anatomy;
import org.beamwright.core.task.Workspace;

/**
 * All that a beam set's value depends on.
 *
 * @param patient holds each of the protocol's structures, under the protocol's name
 */
public record PlanningCase(PatientCase patient, Protocol protocol, BeamModel model, Vec3 isocentreMm) {
    public PlanningCase {
        if (protocol.targets().isEmpty()) {
            throw new InputException(
                    "protocol " + protocol.name() + " has no target in this case; give a structure the role target");
        }
        for (StructureGoals goals : protocol.structures()) {
            if (patient.structure(goals.name())
                    .filter(s -> s.voxels().length > 0)
                    .isEmpty()) {
                throw new InputException(
                        "the case has no voxel of " + goals.name() + "; contour it, or take it out of the protocol");
            }
            if (goals.in(patient).voxels().length == 0) {
                throw new InputException(goals.name()
                        + " holds nothing but air; check its contour, or remove excludeAir from the protocol");
            }
        }
    }

    /** Puts the isocentre, to the nearest mm, in the middle of the box around the targets, which keeps fields smallest. */
    public static PlanningCase centred(PatientCase patient, Protocol protocol, BeamModel model) {
        List<Vec3> pointsMm = Arrays.stream(new PlanningCase(patient, protocol, model, Vec3.ZERO).targetVoxels())
                .mapToObj(patient.grid()::centreMm)
                .toList();
        Vec3 middleMm = new Vec3(middle(pointsMm, Vec3::x), middle(pointsMm, Vec3::y), middle(pointsMm, Vec3::z));
        return new PlanningCase(patient, protocol, model, middleMm);
    }

    public Structure structure(StructureGoals goals) {
        return goals.in(patient);
    }

    /** Returns every voxel of any target, ascending. */
    public int[] targetVoxels() {
        return Anatomy.targetVoxels(patient, protocol);
    }

    public BeamFrame frame(Beam beam) {
        return BeamFrame.of(beam, patient.position(), isocentreMm);
    }

    /** True if the planner must find some penalties itself, because a target or a criterion has none written. */
    public boolean isAutomatic() {
        return protocol.isAutomatic();
    }

    public double highestPrescriptionGy() {
        return protocol.highestPrescriptionGy();
    }

    private record AnatomyKey(PlanningCase planningCase) {}

    /** Returns who owns each voxel, worked out once for each worker. */
    Anatomy anatomy(Workspace workspace) {
        return workspace.cached(
                new AnatomyKey(this), Anatomy.class, () -> new Anatomy(patient, protocol), Anatomy::bytes);
    }

    private static double middle(List<Vec3> pointsMm, ToDoubleFunction<Vec3> axis) {
        var range = pointsMm.stream().mapToDouble(axis).summaryStatistics();
        return Math.rint((range.getMin() + range.getMax()) / 2) + 0.0;
    }
}

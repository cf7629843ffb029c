package org.beamwright.core.planning;

import java.util.List;
import org.beamwright.core.Parallel;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.dose.PencilBeam;
import org.beamwright.core.dose.TracedBeam;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.PatientCase;

/** The full-kernel dose of a plan's beams on the whole grid. */
public final class CourseDose {
    private final List<Beam> beams;
    private final List<TracedBeam> traced;
    private final int[] voxels;
    private final int gridSize;
    private final Parallel parallel;

    /** Returns a treatment's dose for the whole course, in Gy on the patient's grid. */
    public static float[] of(Treatment treatment, PatientCase patient, BeamModel model, Parallel parallel) {
        List<Beam> beams = treatment.groups().stream()
                .flatMap(group -> group.fields().stream())
                .map(Field::beam)
                .distinct()
                .toList();
        return total(new CourseDose(new PencilBeam(model, patient), patient, treatment.isocentreMm(), beams, parallel)
                .ofTreatment(treatment));
    }

    CourseDose(PencilBeam pencil, PatientCase patient, Vec3 isocentreMm, List<Beam> beams, Parallel parallel) {
        this.beams = beams;
        this.parallel = parallel;
        voxels = pencil.doseVoxels();
        gridSize = patient.grid().size();
        traced = parallel.map(
                beams.size(), b -> pencil.trace(BeamFrame.of(beams.get(b), patient.position(), isocentreMm), voxels));
    }

    /** Returns each phase's dose, given its map for each beam. */
    List<float[]> ofFluence(List<List<FluenceMap>> phases) {
        return phases.stream()
                .map(maps -> onGrid(parallel.map(maps.size(), b -> traced.get(b).dose(maps.get(b)))))
                .toList();
    }

    /** Returns each fraction group's dose. */
    List<float[]> ofTreatment(Treatment treatment) {
        return treatment.groups().stream()
                .map(group -> onGrid(parallel.map(group.fields().size(), f -> {
                    Field field = group.fields().get(f);
                    return traced.get(beams.indexOf(field.beam()))
                            .dose(field.fluence(treatment.mlc(), group.fractions()));
                })))
                .toList();
    }

    static float[] total(List<float[]> phasesGy) {
        if (phasesGy.size() == 1) {
            return phasesGy.get(0);
        }
        float[] totalGy = new float[phasesGy.get(0).length];
        for (float[] phaseGy : phasesGy) {
            for (int voxel = 0; voxel < totalGy.length; voxel++) {
                totalGy[voxel] += phaseGy[voxel];
            }
        }
        return totalGy;
    }

    private float[] onGrid(List<float[]> beamsGy) {
        float[] doseGy = new float[gridSize];
        for (float[] beamGy : beamsGy) {
            for (int n = 0; n < voxels.length; n++) {
                doseGy[voxels[n]] += beamGy[n];
            }
        }
        return doseGy;
    }
}

package org.beamwright.core.engine;

import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.dose.PencilBeam;
import org.beamwright.core.dose.SectorDose;
import org.beamwright.core.montecarlo.Exposure;
import org.beamwright.core.montecarlo.Sectors;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;

/** Some exposures' dose by the pencil beam, in each of the patient's {@link DoseVoxels}. */
@Internal
public record PencilBatch(PatientCase patient, BeamModel model, Sectors sectors) implements Task<float[]> {
    private record ModelKey(PatientCase patient, BeamModel model) {}

    @Override
    public float[] run(Workspace workspace) {
        return run(workspace, pencil(workspace).doseVoxels(), false);
    }

    /** Computes only some of the dose voxels, and those perhaps roughly, as {@link SectorDose} can. */
    float[] run(Workspace workspace, int[] voxels, boolean rough) {
        PencilBeam pencil = pencil(workspace);
        float[] doseGy = new float[voxels.length];
        for (List<Exposure> sector : sectors.each()) {
            float[] sectorGy = doseGy(pencil, voxels, sector, rough);
            for (int n = 0; n < doseGy.length; n++) {
                doseGy[n] += sectorGy[n];
            }
        }
        return doseGy;
    }

    private PencilBeam pencil(Workspace workspace) {
        return workspace.cached(
                new ModelKey(patient, model),
                PencilBeam.class,
                () -> new PencilBeam(model, patient),
                made -> 12L * patient.grid().size());
    }

    private float[] doseGy(PencilBeam pencil, int[] voxels, List<Exposure> sector, boolean rough) {
        if (sector.size() == 1) {
            return pencil.trace(sector.get(0).frame(), voxels)
                    .dose(sector.get(0).fluence());
        }
        Exposure merged = Sectors.merged(sector);
        SectorDose dose = new SectorDose(pencil, patient.grid(), voxels, merged.frame(), merged.fluence(), rough);
        sector.forEach(exposure -> dose.add(exposure.frame(), exposure.fluence()));
        return dose.doseGy();
    }
}

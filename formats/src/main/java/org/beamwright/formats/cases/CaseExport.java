package org.beamwright.formats.cases;

import java.nio.file.Path;
import org.beamwright.core.evaluation.DoseGrid;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.formats.openkbp.OpenKbpDose;

/** Writes a plan in the forms that other programs read beside its case. */
public final class CaseExport {
    public static final String DOSE_CSV = "dose.csv";
    public static final String DICOM = "dicom";

    private CaseExport() {}

    /** Writes into a folder that exists. The protocol is the matched one. */
    public static void write(LoadedCase loaded, Protocol protocol, Plan plan, Path folder) {
        if (loaded.source() instanceof CaseSource.OpenKbp openKbp) {
            OpenKbpDose.write(
                    new DoseGrid(loaded.patient().grid(), plan.doseGy()), openKbp.fileGrid(), folder.resolve(DOSE_CSV));
        }
    }
}

package org.beamwright.formats.anatomy;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.patient.DensityTable;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.formats.text.Words;

/** Warns of the places where a patient on the planning grid may not be what the CT shows. */
final class Doubts {
    private static final float TISSUE_DENSITY = 0.5f;

    /** Lighter than any lung or foam. */
    private static final float EMPTY_DENSITY = 0.02f;

    private static final double NOTABLE_SHARE = 0.05;

    /** More than the part of a couch that the grid usually holds. */
    private static final double NOTABLE_MATTER_SHARE = 0.1;

    private static final double NOTABLE_CC = 0.001;

    private final PatientCase patient;
    private final BitSet inside;
    private final Consumer<String> warnings;

    /** Takes the voxels that the body's outline encloses. */
    Doubts(PatientCase patient, BitSet inside, Consumer<String> warnings) {
        this.patient = patient;
        this.inside = inside;
        this.warnings = warnings;
    }

    void warnOfMatterLeftOut(Densities densities, DensityTable table, String bodyName) {
        int outside = 0;
        double pastTable = 0;
        for (int voxel = 0; voxel < patient.density().length; voxel++) {
            if (patient.density()[voxel] > 0) {
                pastTable += densities.pastTable(voxel);
            } else if (densities.everything(voxel) > TISSUE_DENSITY) {
                outside++;
            }
        }
        if (outside > NOTABLE_MATTER_SHARE * inside.cardinality()) {
            warnings.accept("Dense matter of " + Math.round(100.0 * outside / inside.cardinality())
                    + " % of the body's volume lies outside " + Words.quote(bodyName)
                    + " and is taken as air; check that it outlines the whole patient");
        }
        if (pastTable * patient.grid().voxelCc() >= NOTABLE_CC) {
            warnings.accept(table.describePastEnd(pastTable * patient.grid().voxelCc()));
        }
    }

    void warnOfCutBody(Box scanned) {
        Box inner = scanned.widened(-patient.grid().spacingMm().x());
        if (inside.stream()
                .anyMatch(voxel -> patient.density()[voxel] > TISSUE_DENSITY
                        && !inner.spans(patient.grid().centreMm(voxel)))) {
            warnings.accept(
                    "The body reaches the side of the CT's field of view; tissue beyond it is taken as air, so the dose of beams that enter there is overestimated");
        }
    }

    void warnOfOutsiders(List<Matter> matter) {
        Map<Integer, Matter> byPlace = matter.stream().collect(Collectors.toMap(Matter::place, each -> each));
        for (int place = 0; place < patient.structures().size(); place++) {
            Structure structure = patient.structures().get(place);
            Matter own = byPlace.get(place);
            if (own == null) {
                double outside = share(structure, voxel -> patient.density()[voxel] == 0);
                if (outside > NOTABLE_SHARE) {
                    warnings.accept(Math.round(100 * outside) + " % of " + Words.quote(structure.name())
                            + " lies outside the body, where there is no density and no dose");
                }
            } else if (own.density().isEmpty()
                    && share(structure, voxel -> patient.density()[voxel] < EMPTY_DENSITY) > 0.5) {
                warnings.accept(
                        "The CT shows mostly air in " + Words.quote(structure.name())
                                + ", so it hardly attenuates; if it was added after the scan, give its density with --override ROI=DENSITY");
            }
        }
    }

    private static double share(Structure structure, IntPredicate test) {
        double passing = 0;
        double total = 0;
        for (int n = 0; n < structure.voxels().length; n++) {
            total += structure.occupancy()[n];
            passing += test.test(structure.voxels()[n]) ? structure.occupancy()[n] : 0;
        }
        return passing / total;
    }
}

package org.beamwright.core.protocol;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.beamwright.core.Internal;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;

/** Who owns the voxels that structures share: the first in the protocol. */
public final class Ownership {
    private Ownership() {}

    /** Returns the voxels that a structure fills at least half as well as its fullest, so that a thin one has some. */
    public static BitSet heldVoxels(Structure structure) {
        float least = leastHeld(structure);
        BitSet voxels = new BitSet();
        for (int n = 0; n < structure.voxels().length; n++) {
            voxels.set(structure.voxels()[n], structure.occupancy()[n] >= least);
        }
        return voxels;
    }

    /** Returns the least share of a voxel by which a structure holds it. */
    @Internal
    public static float leastHeld(Structure structure) {
        float fullest = 0;
        for (float share : structure.occupancy()) {
            fullest = share > fullest ? share : fullest;
        }
        return fullest / 2;
    }

    /** Returns a line for each structure that loses voxels. The patient's structures are in the protocol's order. */
    static List<String> describe(PatientCase patient, Protocol protocol) {
        List<String> lines = new ArrayList<>();
        List<BitSet> owned = new ArrayList<>();
        for (int s = 0; s < patient.structures().size(); s++) {
            Structure structure = patient.structures().get(s);
            BitSet mine = heldVoxels(structure);
            List<String> losses = new ArrayList<>();
            for (int earlier = 0; earlier < s; earlier++) {
                int before = mine.cardinality();
                mine.andNot(owned.get(earlier));
                double lostCc = (before - mine.cardinality()) * patient.grid().voxelCc();
                if (lostCc > 0) {
                    losses.add(String.format(
                            Locale.ROOT,
                            "%s owns %.2f cc",
                            patient.structures().get(earlier).name(),
                            lostCc));
                }
            }
            owned.add(mine);
            if (!losses.isEmpty()) {
                boolean isTissue = protocol.structures().get(s).role() == Role.TISSUE;
                lines.add("Overlap: of " + structure.name() + ", "
                        + (isTissue ? "the structures before it own their parts" : String.join(", ", losses))
                        + (mine.isEmpty() ? "; nothing is left to it" : ""));
            }
        }
        return lines;
    }
}

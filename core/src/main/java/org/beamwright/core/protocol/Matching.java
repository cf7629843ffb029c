package org.beamwright.core.protocol;

import java.util.List;
import org.beamwright.core.patient.PatientCase;

/**
 * A case and a protocol that speak of the same structures.
 *
 * @param patient holds the protocol's structures alone, under the protocol's names and in its order
 * @param protocol without the optional structures that the case lacks
 * @param rois for each of those structures, its place in the case's own list
 * @param lines for the user: what was matched, dropped and left unused, and who owns overlapping voxels
 * @param warnings the doubts among those lines
 */
public record Matching(
        PatientCase patient, Protocol protocol, List<Integer> rois, List<String> lines, List<MatchWarning> warnings) {
    public Matching(PatientCase patient, Protocol protocol, List<Integer> rois, List<String> lines) {
        this(patient, protocol, rois, lines, List.of());
    }
}

package org.beamwright.core.evaluation;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.Parallel;
import org.beamwright.core.patient.Air;
import org.beamwright.core.patient.Mask;
import org.beamwright.core.patient.Outline;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.StructureGoals;

/**
 * The shapes that a plan's criteria are judged on: a structure's own outline where that is finer than the planning grid,
 * and otherwise its voxels. They give what {@code evaluate} finds in the plan's dose.
 *
 * @param outlines under the protocol's names
 */
public record StructureShapes(PatientCase patient, List<SampledOutline> outlines) {
    public StructureShapes {
        outlines = List.copyOf(outlines);
    }

    /** Judges every structure on its voxels. */
    public static StructureShapes ofVoxels(PatientCase patient) {
        return new StructureShapes(patient, List.of());
    }

    /** Takes the case's outlines, in the case's own order. */
    public static StructureShapes of(Matching matching, List<Outline> drawn) {
        PatientCase patient = matching.patient();
        List<Outline> all = matching.outlines(drawn);
        int[] finer = IntStream.range(0, matching.rois().size())
                .filter(s -> !(all.get(matching.rois().get(s)) instanceof Mask mask
                        && mask.grid().equals(patient.grid())))
                .toArray();
        return new StructureShapes(
                patient,
                Parallel.allCores()
                        .map(
                                finer.length,
                                n -> SampledOutline.of(
                                        patient.structures().get(finer[n]).name(),
                                        all.get(matching.rois().get(finer[n])),
                                        patient.grid())));
    }

    /** Returns the histogram that a structure's criteria are judged by, of a dose on the patient's grid. Any prior dose is added. */
    public Dvh dvh(StructureGoals goals, float[] doseGy) {
        return new Histograms(goals, patient).by(countedGy -> dvh(goals.name(), goals.excludeAir(), countedGy), doseGy);
    }

    /** Returns a structure's histogram with or without its air. It must hold more than air. */
    @Internal
    public Dvh dvh(String name, boolean withoutAir, float[] doseGy) {
        Structure whole = patient.structure(name).orElseThrow();
        return outlines.stream()
                .filter(outline -> outline.name().equals(name))
                .findFirst()
                .flatMap(outline -> StructureDose.of(
                        withoutAir ? Air.removedFrom(outline, patient) : outline, new DoseGrid(patient.grid(), doseGy)))
                .map(StructureDose::dvh)
                .orElseGet(() -> Dvh.of(withoutAir ? Air.removedFrom(whole, patient) : whole, patient.grid(), doseGy));
    }

    /** Returns the histograms of all the structures that have criteria, by name. They are made side by side. */
    @Internal
    public Map<String, Dvh> judged(List<StructureGoals> structures, float[] doseGy) {
        List<StructureGoals> judged =
                structures.stream().filter(goals -> !goals.criteria().isEmpty()).toList();
        List<Dvh> histograms = Parallel.allCores().map(judged.size(), n -> dvh(judged.get(n), doseGy));
        return IntStream.range(0, judged.size())
                .boxed()
                .collect(Collectors.toMap(n -> judged.get(n).name(), histograms::get));
    }
}

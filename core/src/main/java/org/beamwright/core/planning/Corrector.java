package org.beamwright.core.planning;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.engine.DvhNoise;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.evaluation.Histograms;
import org.beamwright.core.evaluation.StructureShapes;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.goals.DoseLimit;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.StructureGoals;

/** Tells the optimiser how the dose and the shapes that the plan will be judged by differ from those that it sees. */
final class Corrector {
    /** Of the highest prescription: room for what the next step and the next simulation will change. */
    private static final double SIMULATED_RESERVE = 0.005;

    private static final double RESERVE_OF_MEAN = 0.003;

    /** A criterion that a verdict has missed gets this much more, and its uncertainty again, for each verdict so far, so that chance does not decide again. */
    private static final double RESERVE_AFTER_MISS = 0.003;

    private static final double RESERVE = 0.0007;

    /** Of the highest prescription: what noise and its uncertainty usually take from a figure that few voxels decide. */
    private static final double USUAL_NOISE_COST = 0.008;

    /**
     * Of the highest prescription. A larger uncertainty comes from a few stray voxels, which the next simulation will not repeat, and making room for
     * it would cost the targets their coverage.
     */
    private static final double MOST_UNCERTAINTY = 0.04;

    private final PlanningCase planningCase;
    private final StructureShapes shapes;

    Corrector(PlanningCase planningCase, StructureShapes shapes) {
        this.planningCase = planningCase;
        this.shapes = shapes;
    }

    /** Corrects by a short simulation, whose noise says nothing of the verdict's. */
    Correction rough(List<DoseEstimate> judged, List<float[]> modelGy) {
        Correction dose = ofDose(judged, modelGy);
        float[] seenGy = DoseEstimate.sum(dose.applyTo(modelGy));
        return withAllowances(
                dose,
                seenGy,
                DoseEstimate.withoutNoise(seenGy),
                dose.phasesGy().isEmpty() ? RESERVE : USUAL_NOISE_COST,
                0);
    }

    /** Corrects by a dose that is about as precise as the verdict will be. */
    Correction precise(List<DoseEstimate> judged, List<float[]> modelGy, int verdicts) {
        Correction dose = ofDose(judged, modelGy);
        boolean simulated = !dose.phasesGy().isEmpty();
        return withAllowances(
                dose,
                DoseEstimate.sum(dose.applyTo(modelGy)),
                DoseEstimate.total(judged),
                simulated ? SIMULATED_RESERVE : RESERVE,
                simulated ? verdicts : 0);
    }

    private Correction ofDose(List<DoseEstimate> judged, List<float[]> modelGy) {
        return new Correction(
                IntStream.range(0, judged.get(0).partsGy().isEmpty() ? 0 : judged.size())
                        .mapToObj(phase -> DifferenceSmoother.differenceGy(
                                planningCase.patient(), judged.get(phase), modelGy.get(phase)))
                        .toList(),
                new double[0]);
    }

    /** Each criterion must be kept by as much as it looks worse to the judge than to the optimiser. */
    private Correction withAllowances(
            Correction dose, float[] seenGy, DoseEstimate judged, double reserveShare, int verdicts) {
        Grid grid = planningCase.patient().grid();
        Map<String, Dvh> judgedByName = shapes.judged(planningCase.protocol().structures(), judged.doseGy());
        double mostUncertaintyGy = MOST_UNCERTAINTY * planningCase.highestPrescriptionGy();
        DoubleStream.Builder allowancesGy = DoubleStream.builder();
        for (StructureGoals goals : planningCase.protocol().structures()) {
            if (goals.criteria().isEmpty()) {
                continue;
            }
            Histograms histograms = new Histograms(goals, planningCase.patient());
            Dvh seen = histograms.onVoxels(seenGy);
            Dvh measured = Objects.requireNonNull(judgedByName.get(goals.name()));
            DvhNoise noise = new DvhNoise(judged, histograms);
            for (Criterion criterion : goals.criteria()) {
                DoseLimit limit = DoseLimit.of(criterion, histograms, grid);
                ToDoubleFunction<Dvh> valueGy = dvh -> dvh.decidingGy(criterion);
                double measuredGy = valueGy.applyAsDouble(measured);
                double uncertaintyGy = Math.min(noise.uncertainty(valueGy), mostUncertaintyGy);
                int retries = limit.excessGy(measuredGy + limit.side() * uncertaintyGy) > 0 ? verdicts : 0;
                double share = (limit.onMean() ? Math.min(reserveShare, RESERVE_OF_MEAN) : reserveShare)
                        + retries * RESERVE_AFTER_MISS;
                allowancesGy.add(limit.side() * (measuredGy - valueGy.applyAsDouble(seen))
                        + Math.min(uncertaintyGy * (1 + retries), mostUncertaintyGy)
                        + share * Math.min(planningCase.highestPrescriptionGy(), 2 * limit.limitGy()));
            }
        }
        return new Correction(dose.phasesGy(), allowancesGy.build().toArray());
    }
}

package org.beamwright.core.planning;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.beamwright.core.Parallel;
import org.beamwright.core.delivery.Differentiable;
import org.beamwright.core.delivery.Segmentation;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.objective.IdealFluence;
import org.beamwright.core.objective.Negotiation;
import org.beamwright.core.objective.Verdict;

/**
 * Optimises in rounds, first the fluence and then the segments. Between rounds the true dose is computed on every voxel;
 * it corrects the matrix and, in an automatic plan, adapts the penalties to the criteria.
 */
final class Rounds {
    private static final double CERTIFIED_GAP = 1e-3;
    private static final int LEAST_FLUENCE_ROUNDS = 8;
    private static final int MOST_FLUENCE_ROUNDS = 36;
    private static final int FLUENCE_ITERATIONS = 40;
    private static final int RESHAPING_ROUNDS = 6;
    private static final int LEAST_SETTLING_ROUNDS = 3;
    private static final int MOST_SETTLING_ROUNDS = 24;
    private static final int RESCALINGS = 4;
    private static final int SEGMENT_EVALUATIONS = 60;

    /** How far a leaf tip may move in a settling round. It shrinks, and with it the error in the dose foreseen. */
    private static final double FIRST_TRAVEL_MM = 2.25;

    private static final double LEAST_TRAVEL_MM = 0.3;

    private final BeamSet beamSet;
    private final CourseDose dose;
    private final Parallel parallel;
    private final Optional<Negotiation> negotiation;

    Rounds(BeamSet beamSet, CourseDose dose, Parallel parallel) {
        this.beamSet = beamSet;
        this.dose = dose;
        this.parallel = parallel;
        negotiation = beamSet.negotiation();
    }

    /** A treatment and the dose of each of its phases. */
    record Delivered(Treatment treatment, List<float[]> phasesGy) {}

    IdealFluence.Optimum optimiseFluence() {
        SolverSettings certified = SolverSettings.certified(CERTIFIED_GAP);
        if (negotiation.isEmpty()) {
            return IdealFluence.optimise(beamSet, certified, null, parallel);
        }
        double[] x = IdealFluence.optimise(beamSet, SolverSettings.firstOrder(0.01), null, parallel)
                .solution()
                .x();
        for (int round = 1; ; round++) {
            List<float[]> phasesGy = dose.ofFluence(beamSet.fluence(x));
            adapt(phasesGy);
            FluenceProblem problem = problem(x, phasesGy);
            if (round == MOST_FLUENCE_ROUNDS || (round >= LEAST_FLUENCE_ROUNDS && isSettled())) {
                return new IdealFluence.Optimum(problem, FluenceSolver.solve(problem, certified, x, parallel));
            }
            x = FluenceSolver.solve(
                            problem, SolverSettings.firstOrder(1e-4).withMaxIterations(FLUENCE_ITERATIONS), x, parallel)
                    .x();
        }
    }

    Delivered optimiseSegments(Segmentation segments, float[] idealGy, Vec3 isocentreMm, List<String> notes) {
        negotiation.ifPresent(n -> n.beginSegments(idealGy));
        List<float[]> phasesGy = dose.ofTreatment(segments.treatment(isocentreMm));
        for (int round = 0; round < RESHAPING_ROUNDS; round++) {
            // The first rounds mend the fit, whose errors say nothing about the criteria.
            if (round > 1) {
                adapt(phasesGy);
            }
            segments.reshape(objective(segments, phasesGy), SEGMENT_EVALUATIONS);
            phasesGy = dose.ofTreatment(segments.treatment(isocentreMm));
        }
        Candidate best = null;
        for (int round = 1;
                best == null || (round <= MOST_SETTLING_ROUNDS && (round <= LEAST_SETTLING_ROUNDS || !isSettled()));
                round++) {
            double travelMm = Math.max(LEAST_TRAVEL_MM, FIRST_TRAVEL_MM * StrictMath.pow(0.75, round - 1));
            segments.settle(objective(segments, phasesGy), SEGMENT_EVALUATIONS, travelMm);
            Treatment treatment = segments.treatment(isocentreMm);
            phasesGy = dose.ofTreatment(treatment);
            adapt(phasesGy);
            Verdict verdict = verdict();
            best = best == null || !best.verdict().isBetterThan(verdict)
                    ? new Candidate(new Delivered(treatment, phasesGy), verdict)
                    : best;
        }
        return rescaled(best, notes);
    }

    /** Segments at the MLC's least monitor units cannot be scaled down, so the dose is judged again. */
    private Delivered rescaled(Candidate best, List<String> notes) {
        Delivered delivered = best.delivered();
        double scale = best.verdict().scale();
        double overall = 1;
        for (int pass = 0; pass < RESCALINGS && scale != 1; pass++) {
            Treatment scaled = delivered.treatment().scaled(scale);
            delivered = new Delivered(scaled, dose.ofTreatment(scaled));
            overall *= scale;
            adapt(delivered.phasesGy());
            scale = verdict().scale();
        }
        if (overall < 0.99) {
            notes.add(String.format(
                    Locale.ROOT,
                    "The monitor units were lowered by %.1f %% to keep the more important limits.",
                    100 * (1 - overall)));
        }
        return delivered;
    }

    private Verdict verdict() {
        return negotiation.map(Negotiation::verdict).orElse(Verdict.NOTHING_MISSED);
    }

    private record Candidate(Delivered delivered, Verdict verdict) {}

    private void adapt(List<float[]> phasesGy) {
        negotiation.ifPresent(n -> n.adapt(CourseDose.total(phasesGy)));
    }

    private boolean isSettled() {
        return negotiation.map(Negotiation::isSettled).orElse(true);
    }

    private FluenceProblem problem(double[] x, List<float[]> phasesGy) {
        return beamSet.correctedProblem(
                negotiation.map(Negotiation::terms).orElseGet(beamSet::firstTerms), x, phasesGy, parallel);
    }

    private Differentiable objective(Segmentation segments, List<float[]> phasesGy) {
        return problem(segments.beamletFluence(), phasesGy).evaluator(parallel)::valueAndGradient;
    }
}

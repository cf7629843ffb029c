package org.beamwright.core.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.commissioning.FieldSizeCheck;
import org.beamwright.core.delivery.Sequencer;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.engine.Engine;
import org.beamwright.core.engine.MonteCarloEngine;
import org.beamwright.core.engine.PencilEngine;
import org.beamwright.core.evaluation.StructureShapes;
import org.beamwright.core.objective.Phases;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;
import org.jspecify.annotations.Nullable;

/**
 * Drives the steps that turn chosen beams into a plan. Each step is a task, and Monte Carlo runs on the workers between
 * them: once to correct the fluence, once to correct the segments, and then afresh to judge them.
 */
final class Finishing {
    /** The noise in the targets that each kind of simulation is run to. */
    private static final double FLUENCE_NOISE = 0.02;

    private static final double SEGMENT_NOISE = 0.011;
    private static final double VERDICT_NOISE = 0.007;

    /** How often segments that fail their verdict narrowly are corrected by it and judged again. */
    private static final int MOST_RETRIES = 2;

    /** And how often while they miss a limit that is never given up. */
    private static final int MOST_RETRIES_FOR_SAFETY = 4;

    /** Segments at the least monitor units cannot be lowered, so one scaling may not be enough. */
    private static final int MOST_RESCALINGS = 5;

    private final ChosenBeams chosen;
    private final PlanningCase planningCase;
    private final Sequencer sequencer;
    private final StructureShapes shapes;
    private final DoseMethod method;
    private final Optional<MonteCarloEngine> monteCarlo;
    private final Corrector corrector;
    private final Workers workers;
    private final Progress progress;
    private @Nullable CompletableFuture<FluenceDraft> firstStep;

    record Finished(Plan plan, FinalProblem problem) {}

    /** Segments, and their dose by histories that no step has seen. */
    private record Judged(SegmentDraft segments, List<DoseEstimate> phases, Review review) {}

    Finishing(
            ChosenBeams chosen,
            Sequencer sequencer,
            StructureShapes shapes,
            DoseMethod method,
            long seed,
            Workers workers,
            Progress progress) {
        this.chosen = chosen;
        this.sequencer = sequencer;
        this.shapes = shapes;
        this.method = method;
        this.workers = workers;
        this.progress = progress;
        planningCase = chosen.planningCase();
        corrector = new Corrector(planningCase, shapes);
        monteCarlo = method.engine() == Engine.PENCIL_BEAM
                ? Optional.empty()
                : Optional.of(new MonteCarloEngine(
                        planningCase.patient(),
                        planningCase.protocol(),
                        planningCase.model(),
                        method.doseTo(),
                        MonteCarloEngine.Purpose.PLANNING,
                        seed,
                        workers,
                        progress));
    }

    /** Sends off the first step, if that has not been done. */
    CompletableFuture<FluenceDraft> begin() {
        if (firstStep == null) {
            firstStep = workers.submit(new OptimiseFluence(chosen, Correction.NONE, Optional.empty(), isCorrected()));
        }
        return firstStep;
    }

    /** True if the plan is judged by another dose, or on other shapes, than the optimiser sees. */
    private boolean isCorrected() {
        return monteCarlo.isPresent() || (!shapes.outlines().isEmpty() && planningCase.isAutomatic());
    }

    Finished run() {
        progress.stage("optimising the fluence");
        FluenceDraft settled = Workers.await(begin());
        Correction correction = Correction.NONE;
        if (isCorrected()) {
            correction = corrector.rough(dose(settled), settled.phasesGy());
            progress.stage("optimising the corrected fluence");
            settled = workers.run(new OptimiseFluence(chosen, correction, Optional.of(settled), false));
        }
        CompletableFuture<ProveFluence.Result> proving = workers.submit(new ProveFluence(chosen, correction, settled));
        progress.stage("sequencing");
        SegmentDraft segments =
                workers.run(new SequenceFluence(chosen, sequencer, correction, settled, monteCarlo.isEmpty()));
        if (monteCarlo.isPresent()) {
            progress.stage("correcting the segments by Monte Carlo");
            segments = settled(segments, dose(segments, SEGMENT_NOISE), 0);
        }
        Judged best = withinLimits(bestOf(segments));
        ProveFluence.Result proof = Workers.await(proving);
        FluenceDraft ideal = proof.fluence();
        return new Finished(
                plan(best, ideal, DoseEstimate.sum(correction.applyTo(ideal.phasesGy())), proof.certificate()),
                new FinalProblem(proof.terms(), ideal.mu(), proof.limits()));
    }

    private Judged bestOf(SegmentDraft segments) {
        Judged latest = judged(segments);
        Judged best = latest;
        for (int retry = 0;
                retry < (best.review().misses().isSafe() ? MOST_RETRIES : MOST_RETRIES_FOR_SAFETY)
                        && latest.review().hasMendableMiss(latest.segments().goals());
                retry++) {
            latest = judged(settled(latest.segments(), latest.phases(), retry + 1));
            best = best.review().misses().isBetterThan(latest.review().misses()) ? best : latest;
        }
        return best;
    }

    /** If all else has failed to keep an upper limit that is never given up, the monitor units are lowered. */
    private Judged withinLimits(Judged start) {
        Judged judged = start;
        for (int pass = 0; pass < MOST_RESCALINGS && judged.review().safeScale() < 1; pass++) {
            SegmentDraft segments = judged.segments();
            double scale = judged.review().safeScale();
            Treatment treatment = segments.treatment().scaled(scale);
            // No step follows that would correct the influence model's dose, so only a plan that is judged by it needs
            // it.
            List<float[]> modelGy = monteCarlo.isPresent()
                    ? List.of()
                    : DoseEstimate.dosesGy(
                            new PencilEngine(planningCase.patient(), planningCase.model(), workers, progress)
                                    .phases(treatment, planningCase.patient().position()));
            judged = judged(
                    new SegmentDraft(treatment, modelGy, segments.goals(), segments.notes(), scale * segments.scale()));
        }
        if (!judged.review().missedConstraints().isEmpty()) {
            throw new InputException((start.review().missedConstraints().isEmpty() ? judged : start)
                    .review()
                    .refusal());
        }
        return judged;
    }

    private SegmentDraft settled(SegmentDraft before, List<DoseEstimate> phases, int verdicts) {
        progress.stage("adjusting the segments");
        Correction correction = corrector.precise(phases, before.phasesGy(), verdicts);
        return workers.run(new SettleSegments(chosen, sequencer, correction, before));
    }

    private Judged judged(SegmentDraft segments) {
        monteCarlo.ifPresent(engine -> progress.stage("judging the plan by Monte Carlo"));
        List<DoseEstimate> phases = dose(segments, VERDICT_NOISE);
        return new Judged(segments, phases, new Review(planningCase, shapes, DoseEstimate.total(phases)));
    }

    private List<DoseEstimate> dose(FluenceDraft fluence) {
        monteCarlo.ifPresent(engine -> progress.stage("correcting the fluence by Monte Carlo"));
        return monteCarlo
                .map(engine -> engine.to(FLUENCE_NOISE)
                        .phases(fluence.maps().stream()
                                .map(maps -> chosen.exposures(maps).toList())
                                .toList()))
                .orElseGet(() -> fluence.phasesGy().stream()
                        .map(DoseEstimate::withoutNoise)
                        .toList());
    }

    private List<DoseEstimate> dose(SegmentDraft segments, double noise) {
        return monteCarlo
                .map(engine -> engine.to(noise)
                        .phases(segments.treatment(), planningCase.patient().position()))
                .orElseGet(() -> segments.phasesGy().stream()
                        .map(DoseEstimate::withoutNoise)
                        .toList());
    }

    private Plan plan(Judged judged, FluenceDraft ideal, float[] idealGy, Plan.Certificate certificate) {
        SegmentDraft segments = judged.segments();
        DoseEstimate dose = judged.review().dose();
        List<TargetAir> air = TargetAir.of(planningCase, shapes, dose.doseGy());
        List<String> notes = new ArrayList<>(segments.notes());
        if (segments.scale() < 0.99) {
            notes.add(String.format(
                    Locale.ROOT,
                    "The monitor units were lowered by %.1f %% to keep the more important limits.",
                    100 * (1 - segments.scale())));
        }
        Causes causes = new Causes(planningCase, chosen.beams(), segments.goals(), sequencer.kind());
        notes.addAll(DoseNotes.of(planningCase, judged.review(), method, causes));
        notes.addAll(FieldSizeCheck.warnings(segments.treatment()));
        air.forEach(target -> notes.add(target.sentence()));
        Phases phases = chosen.phases();
        return new Plan(
                chosen.beams(),
                segments.treatment(),
                IntStream.range(0, phases.count())
                        .mapToObj(phase -> new Plan.Phase(
                                Schedule.targets(planningCase, phases, phase).stream()
                                        .map(StructureGoals::name)
                                        .toList(),
                                phases.stepGy(phase),
                                ideal.maps().get(phase),
                                judged.phases().get(phase).doseGy()))
                        .toList(),
                dose.doseGy(),
                idealGy,
                certificate,
                judged.review().outcomes(idealGy, causes),
                notes,
                new Plan.Basis(
                        method, monteCarlo.map(engine -> engine.noise(dose)).orElse(0.0), dose.histories()),
                air);
    }
}

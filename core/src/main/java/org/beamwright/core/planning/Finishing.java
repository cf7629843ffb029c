package org.beamwright.core.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.delivery.Sequencer;
import org.beamwright.core.engine.DoseEstimate;
import org.beamwright.core.objective.Phases;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;
import org.beamwright.core.task.Workspace;

/** Drives the steps that turn chosen beams into a plan. Each step is a task, so other tasks can run between them. */
final class Finishing {
    private final ChosenBeams chosen;
    private final PlanningCase planningCase;
    private final Sequencer sequencer;
    private final Workers workers;
    private final Progress progress;

    record Finished(Plan plan, FinalProblem problem) {}

    Finishing(ChosenBeams chosen, Sequencer sequencer, Workers workers, Progress progress) {
        this.chosen = chosen;
        this.sequencer = sequencer;
        this.workers = workers;
        this.progress = progress;
        planningCase = chosen.planningCase();
    }

    Finished run() {
        progress.stage("optimising the fluence");
        OptimiseFluence.Result optimised =
                workers.run(new OptimiseFluence(chosen, Correction.NONE, Optional.empty(), true));
        FluenceDraft ideal = optimised.fluence();
        progress.stage("sequencing");
        SegmentDraft segments = workers.run(new SequenceFluence(chosen, sequencer, Correction.NONE, ideal));
        float[] totalGy = DoseEstimate.sum(segments.phasesGy());
        float[] idealGy = DoseEstimate.sum(ideal.phasesGy());
        Review review = new Review(planningCase, totalGy, idealGy, new Workspace(Parallel.SERIAL, 0));
        List<String> notes = new ArrayList<>(segments.notes());
        if (segments.scale() < 0.99) {
            notes.add(String.format(
                    Locale.ROOT,
                    "The monitor units were lowered by %.1f %% to keep the more important limits.",
                    100 * (1 - segments.scale())));
        }
        notes.addAll(review.notes());
        OptimiseFluence.Proof proof = optimised.proof().orElseThrow();
        return new Finished(
                new Plan(
                        chosen.beams(),
                        segments.treatment(),
                        phases(ideal, segments.phasesGy()),
                        totalGy,
                        idealGy,
                        proof.certificate(),
                        review.criteria(),
                        notes),
                new FinalProblem(proof.terms(), ideal.mu()));
    }

    private List<Plan.Phase> phases(FluenceDraft ideal, List<float[]> phasesGy) {
        Phases phases = chosen.phases();
        return IntStream.range(0, phasesGy.size())
                .mapToObj(phase -> new Plan.Phase(
                        Schedule.targets(planningCase, phases, phase).stream()
                                .map(StructureGoals::name)
                                .toList(),
                        phases.stepGy(phase),
                        ideal.maps().get(phase),
                        phasesGy.get(phase)))
                .toList();
    }
}

package org.beamwright.core.planning;

import java.util.Map;
import org.beamwright.core.Parallel;
import org.beamwright.core.evaluation.StructureShapes;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.selection.SearchOutcome;
import org.beamwright.core.task.Workspace;

/**
 * A plan and how it came about.
 *
 * @param seconds the wall time of each stage
 * @param shapes what the criteria were judged on
 */
public record PlanResult(
        PlanningCase planningCase,
        PlanSettings settings,
        SearchOutcome search,
        Plan plan,
        FinalProblem problem,
        Map<String, Double> seconds,
        StructureShapes shapes) {

    /** Makes the result of a plan that was judged on its structures' voxels. */
    public PlanResult(
            PlanningCase planningCase,
            PlanSettings settings,
            SearchOutcome search,
            Plan plan,
            FinalProblem problem,
            Map<String, Double> seconds) {
        this(planningCase, settings, search, plan, problem, seconds, StructureShapes.ofVoxels(planningCase.patient()));
    }

    /** Returns the problem that the plan's certificate speaks of, and its solution. It computes the matrix again. */
    public Exported exportProblem() {
        ChosenBeams chosen = ChosenBeams.of(planningCase, plan.beams(), settings);
        return new Exported(
                chosen.beamSet(new Workspace(Parallel.allCores(), Long.MAX_VALUE))
                        .problem(problem.terms())
                        .within(problem.limits()),
                problem.x());
    }

    /** A problem with its solution. */
    public record Exported(FluenceProblem problem, double[] x) {}
}

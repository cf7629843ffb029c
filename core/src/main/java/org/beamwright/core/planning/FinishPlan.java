package org.beamwright.core.planning;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.delivery.StepAndShoot;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.evaluation.StructureShapes;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workers;
import org.beamwright.core.task.Workspace;

/**
 * Turns chosen beams into a plan by the pencil beam, in one task.
 *
 * @deprecated One task cannot use other workers, and so has no Monte Carlo. Call {@link Planner} with fixed beams.
 */
@Deprecated
public record FinishPlan(PlanningCase planningCase, List<Beam> beams, double beamletMm, boolean phased, Mlc mlc)
        implements Task<FinishPlan.Result> {
    /** A plan, and the problem that its certificate speaks of. */
    public record Result(Plan plan, FinalProblem problem) {}

    @Override
    public Result run(Workspace workspace) {
        Workers here = new Workers() {
            @Override
            public <R> CompletableFuture<R> submit(Task<R> task) {
                return CompletableFuture.completedFuture(task.run(workspace));
            }
        };
        Finishing.Finished finished = new Finishing(
                        new ChosenBeams(planningCase, beams, beamletMm, phased, false),
                        StepAndShoot.of(mlc, planningCase.model()),
                        StructureShapes.ofVoxels(planningCase.patient()),
                        DoseMethod.PENCIL_BEAM,
                        0,
                        here,
                        Progress.SILENT)
                .run();
        return new Result(finished.plan(), finished.problem());
    }
}

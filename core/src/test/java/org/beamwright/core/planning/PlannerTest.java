package org.beamwright.core.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.TinyCase;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.search.Value;
import org.beamwright.core.selection.EvaluateBeams;
import org.beamwright.core.selection.SearchMethod;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {
    private static PlanResult plan(SearchSettings search, Workers workers) {
        PlanSettings settings =
                new PlanSettings(search, 10, false, Mlc.standard(), Optional.empty(), DoseMethod.PENCIL_BEAM);
        return Planner.plan(
                TinyCase.patient(), TinyCase.protocol(), BeamModel.builtIn(), settings, workers, Progress.SILENT);
    }

    /** The first step is begun for the search's leader, before the last comparison is in. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void thePlanIsThatOfTheChosenBeamsEvenIfTheLastComparisonOverturnsTheSearch(boolean overturned) {
        List<Beam> equispaced = List.of(Beam.coplanar(0), Beam.coplanar(120), Beam.coplanar(240));
        List<List<Beam>> begun = new ArrayList<>();
        try (LocalWorkers local = new LocalWorkers(2)) {
            Workers judging = new Workers() {
                @Override
                @SuppressWarnings("unchecked")
                public <R> CompletableFuture<R> submit(Task<R> task) {
                    if (task instanceof OptimiseFluence step) {
                        begun.add(step.chosen().beams());
                    }
                    return overturned
                                    && task instanceof EvaluateBeams set
                                    && set.effort() == EvaluateBeams.Effort.FULL_KERNEL
                                    && set.beams().equals(equispaced)
                            ? CompletableFuture.completedFuture(
                                    (R) new EvaluateBeams.Result(Value.estimate(1e-6), List.of()))
                            : local.submit(task);
                }
            };

            Plan plan = plan(SearchSettings.of(SearchMethod.AUTO, 3).withBudget(40), judging)
                    .plan();

            assertThat(begun).hasSize(overturned ? 2 : 1).endsWith(plan.beams());
            assertThat(plan.beams().equals(equispaced)).isEqualTo(overturned);
            assertThat(plan.doseGy())
                    .isEqualTo(plan(SearchSettings.ofFixed(plan.beams()), local)
                            .plan()
                            .doseGy());
        }
    }
}

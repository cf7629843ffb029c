package org.beamwright.proto.kinds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.planning.Planner;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workers;
import org.beamwright.core.task.Workspace;
import org.beamwright.proto.TaskCodec;
import org.beamwright.proto.WireTrip;
import org.junit.jupiter.api.Test;

class FinishingStepsTest {
    /** Each task goes through its bytes to a worker that has cached nothing, and its result comes back the same way. */
    private static final class ForgetfulWorkers implements Workers {
        final Set<String> kinds = new TreeSet<>();

        @Override
        public <R> CompletableFuture<R> submit(Task<R> task) {
            TaskCodec<Task<R>, R> codec = StandardKinds.all().codecOf(task);
            kinds.add(codec.kind());
            return CompletableFuture.completedFuture(
                    WireTrip.result(codec, WireTrip.task(codec, task).run(new Workspace(Parallel.SERIAL, 1L << 28))));
        }
    }

    private static Plan plan(Workers workers) {
        PlanSettings settings = new PlanSettings(
                SearchSettings.ofFixed(List.of(Beam.coplanar(0), Beam.coplanar(120), Beam.coplanar(240))),
                10,
                true,
                Mlc.standard(),
                Optional.empty());
        return Planner.plan(
                        TinyCase.patient(),
                        TinyCase.criteriaOnly(),
                        BeamModel.builtIn(),
                        settings,
                        workers,
                        Progress.SILENT)
                .plan();
    }

    @Test
    void everyStepHandsAllItsStateToTheNext() {
        ForgetfulWorkers forgetful = new ForgetfulWorkers();
        try (LocalWorkers local = new LocalWorkers(2)) {
            assertThat(plan(forgetful)).usingRecursiveComparison().isEqualTo(plan(local));
        }
        assertThat(forgetful.kinds)
                .contains("optimise-fluence", "sequence-fluence", "settle-segments", "simulate-dose");
    }
}

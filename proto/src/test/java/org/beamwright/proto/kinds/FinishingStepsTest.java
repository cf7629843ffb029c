package org.beamwright.proto.kinds;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.delivery.ControlPoint;
import org.beamwright.core.delivery.Field;
import org.beamwright.core.delivery.Jaws;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.engine.DoseMethod;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.machine.Collimator;
import org.beamwright.core.machine.Energy;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.planning.PlanSettings;
import org.beamwright.core.planning.Planner;
import org.beamwright.core.recompute.PlannedBeam;
import org.beamwright.core.recompute.Recomputation;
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
                .contains("optimise-fluence", "prove-fluence", "sequence-fluence", "settle-segments", "simulate-dose");
    }

    @Test
    void anArcGivesTheSameDoseThroughTheWireByEitherEngine() {
        PatientCase patient = TinyCase.patient();
        Jaws jaws = new Jaws(-15, 15, -15, 15);
        Field arc = new Field(
                Energy.FLATTENED_6MV,
                List.of(
                        new ControlPoint(0, Beam.coplanar(0), jaws, List.of()),
                        new ControlPoint(100, Beam.coplanar(80), jaws, List.of())));
        PlannedBeam beam = new PlannedBeam(
                arc,
                1,
                patient.position(),
                Box.of(patient.grid()).centreMm(),
                new Collimator(List.of(Mlc.standard().layer()), 2),
                BeamModel.builtIn(),
                1,
                Optional.empty());
        for (DoseMethod method : List.of(DoseMethod.PENCIL_BEAM, DoseMethod.MONTE_CARLO)) {
            Recomputation job = new Recomputation(patient, List.of(beam), method, 0.05, 1, Optional.empty());
            try (LocalWorkers local = new LocalWorkers(2)) {
                assertThat(job.run(new ForgetfulWorkers(), Parallel.SERIAL, Progress.SILENT))
                        .usingRecursiveComparison()
                        .isEqualTo(job.run(local, Parallel.SERIAL, Progress.SILENT));
            }
        }
    }
}

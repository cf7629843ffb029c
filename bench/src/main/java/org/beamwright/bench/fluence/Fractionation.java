package org.beamwright.bench.fluence;

import java.util.ArrayList;
import java.util.List;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.evaluation.Dvh;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.objective.IdealFluence;
import org.beamwright.core.objective.Phases;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.patient.PatientCase;
import org.beamwright.core.planning.FinishPlan;
import org.beamwright.core.planning.Plan;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.Workspace;

/** The dissertation's table 4-1: two phases against one, on five beams of 10 mm beamlets. */
final class Fractionation {
    private static final int BEAMS = 5;
    private static final double BEAMLET_MM = 10;

    private Fractionation() {}

    static void print(List<BenchCase> cases, Tables out) {
        List<List<Object>> times = new ArrayList<>();
        List<List<Object>> medians = new ArrayList<>();
        for (BenchCase benchCase : cases) {
            PlanningCase planningCase = withTwoLevels(benchCase.planningCase());
            Workspace workspace = BenchCase.workspace();
            Phases phases = Phases.byPrescription(planningCase.protocol());
            FluenceProblem single = problem(planningCase, Phases.single(planningCase), workspace);
            Timed one = Timed.bestOfThree(single, SolverSettings.certified(BenchCase.GAP));
            Timed two = Timed.bestOfThree(
                    problem(planningCase, phases, workspace), SolverSettings.certified(BenchCase.GAP));
            times.add(List.of(
                    benchCase.name(),
                    single.variables(),
                    single.matrix().rows(),
                    phases.count(),
                    one.solution().iterations(),
                    Tables.fixed(one.seconds(), 2),
                    two.solution().iterations(),
                    Tables.fixed(two.seconds(), 2),
                    Tables.fixed(two.seconds() / one.seconds(), 2) + "x"));
            Plan plan = new FinishPlan(planningCase, BenchCase.beams(BEAMS), BEAMLET_MM, true, Mlc.standard())
                    .run(workspace)
                    .plan();
            addMedians(benchCase.name(), planningCase, plan, medians);
        }
        out.print(
                "Table 4-1. One phase and the fractionation model, certified to 0.1 %",
                List.of(
                        "Case",
                        "Beamlets",
                        "Rows",
                        "Phases",
                        "One: iterations",
                        "Seconds",
                        "Phased: iterations",
                        "Seconds",
                        "Ratio"),
                times);
        out.print(
                "Deliverable dose in each phase",
                List.of("Case", "Phase", "Fractions", "Target", "Median Gy a fraction"),
                medians);
    }

    /** Keeps the targets of the lowest and the highest prescription, as the dissertation's cases have two. */
    private static PlanningCase withTwoLevels(PlanningCase whole) {
        Protocol protocol = whole.protocol();
        double lowestGy = Phases.byPrescription(protocol).levelsGy().get(0);
        List<StructureGoals> kept = protocol.structures().stream()
                .filter(goals ->
                        goals.prescriptionGy() <= lowestGy || goals.prescriptionGy() == whole.highestPrescriptionGy())
                .toList();
        return PlanningCase.centred(whole.patient(), protocol.withStructures(kept), whole.model());
    }

    private static FluenceProblem problem(PlanningCase planningCase, Phases phases, Workspace workspace) {
        BeamSet beamSet =
                BeamSet.of(planningCase, new Resolution(BEAMLET_MM, 0), BenchCase.beams(BEAMS), phases, workspace);
        return IdealFluence.optimise(beamSet, SolverSettings.firstOrder(BenchCase.GAP), null, workspace.parallel())
                .problem();
    }

    private static void addMedians(String name, PlanningCase planningCase, Plan plan, List<List<Object>> rows) {
        PatientCase patient = planningCase.patient();
        for (int index = 0; index < plan.phases().size(); index++) {
            Plan.Phase phase = plan.phases().get(index);
            int fractions = plan.treatment().groups().get(index).fractions();
            for (String target : phase.targets()) {
                double medianGy = Dvh.of(patient.structure(target).orElseThrow(), patient.grid(), phase.doseGy())
                        .doseAtPercentGy(50);
                rows.add(List.of(name, index + 1, fractions, target, Tables.fixed(medianGy / fractions, 3)));
            }
        }
    }
}

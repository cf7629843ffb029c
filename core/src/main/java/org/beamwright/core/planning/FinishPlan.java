package org.beamwright.core.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.delivery.Mlc;
import org.beamwright.core.delivery.Segmentation;
import org.beamwright.core.delivery.Treatment;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.objective.IdealFluence;
import org.beamwright.core.objective.Phases;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;

/** Turns chosen beams into a plan: ideal fluence with its certificate, segments, doses and criteria. */
public record FinishPlan(PlanningCase planningCase, List<Beam> beams, double beamletMm, boolean phased, Mlc mlc)
        implements Task<FinishPlan.Result> {

    /** A plan, and the problem that its certificate speaks of. */
    public record Result(Plan plan, FinalProblem problem) {}

    @Override
    public Result run(Workspace workspace) {
        BeamSet beamSet = beamSet(workspace);
        CourseDose dose = new CourseDose(
                BeamSet.pencilBeam(planningCase, workspace),
                planningCase.patient(),
                planningCase.isocentreMm(),
                beams,
                workspace.parallel());
        Rounds rounds = new Rounds(beamSet, dose, workspace.parallel());
        IdealFluence.Optimum ideal = rounds.optimiseFluence();
        double[] x = ideal.solution().x();
        List<List<FluenceMap>> idealFluence = beamSet.fluence(x);
        List<float[]> idealGy = dose.ofFluence(idealFluence);
        float[] idealTotalGy = CourseDose.total(idealGy);
        Course course = course(beamSet, x, idealTotalGy, Schedule.of(planningCase, phases(), idealGy), rounds);
        // Segments move the medians a little, which can call for one fraction more.
        Schedule delivered = Schedule.of(planningCase, phases(), course.phasesGy());
        if (delivered.isLongerThan(course.schedule())) {
            course = course(beamSet, x, idealTotalGy, delivered, rounds);
        }
        Treatment treatment = course.treatment();
        List<String> notes = new ArrayList<>(course.notes());
        List<float[]> phasesGy = course.phasesGy();
        float[] totalGy = CourseDose.total(phasesGy);

        List<Plan.Phase> phases = IntStream.range(0, phasesGy.size())
                .mapToObj(f -> new Plan.Phase(
                        Schedule.targets(planningCase, phases(), f).stream()
                                .map(StructureGoals::name)
                                .toList(),
                        phases().stepGy(f),
                        idealFluence.get(f),
                        phasesGy.get(f)))
                .toList();
        Review review = new Review(planningCase, totalGy, idealTotalGy, workspace);
        notes.addAll(review.notes());
        Plan plan =
                new Plan(beams, treatment, phases, totalGy, idealTotalGy, certificate(ideal), review.criteria(), notes);
        return new Result(plan, new FinalProblem(ideal.problem().terms(), x));
    }

    private record Course(Schedule schedule, Treatment treatment, List<float[]> phasesGy, List<String> notes) {}

    private Course course(BeamSet beamSet, double[] x, float[] idealGy, Schedule schedule, Rounds rounds) {
        List<String> notes = new ArrayList<>(schedule.notes());
        Rounds.Delivered delivered = rounds.optimiseSegments(
                new Segmentation(beams, beamSet.beamlets(), mlc, schedule.fractions(), x),
                idealGy,
                planningCase.isocentreMm(),
                notes);
        return new Course(schedule, delivered.treatment(), delivered.phasesGy(), notes);
    }

    BeamSet beamSet(Workspace workspace) {
        return BeamSet.of(planningCase, new Resolution(beamletMm, 0), beams, phases(), workspace);
    }

    private Phases phases() {
        return phased ? Phases.byPrescription(planningCase.protocol()) : Phases.single(planningCase);
    }

    private static Plan.Certificate certificate(IdealFluence.Optimum ideal) {
        Solution solution = ideal.solution();
        return new Plan.Certificate(
                solution.status().text(),
                solution.objective(),
                solution.lowerBound(),
                solution.x().length,
                ideal.problem().matrix().rows(),
                solution.iterations());
    }
}

package org.beamwright.core.planning;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.beamwright.core.Parallel;
import org.beamwright.core.delivery.Technique;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.goals.GoalState;
import org.beamwright.core.goals.GoalsState;
import org.beamwright.core.goals.Purpose;
import org.beamwright.core.objective.Conflicts;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.StructureGoals;
import org.beamwright.core.task.Workspace;

/** Says why a criterion is missed: what the optimiser found when it tried, and what the anatomy shows. */
final class Causes {
    private final PlanningCase planningCase;
    private final List<Beam> beams;
    private final GoalsState state;
    private final Technique.Kind technique;
    private final Conflicts anatomy;

    Causes(PlanningCase planningCase, List<Beam> beams, GoalsState state, Technique.Kind technique) {
        this.technique = technique;
        this.planningCase = planningCase;
        this.beams = beams;
        this.state = state;
        anatomy = new Conflicts(planningCase, new Workspace(Parallel.SERIAL, 0));
    }

    String of(Measured missed, double idealValue) {
        Criterion criterion = missed.criterion();
        String unit = (" " + criterion.metric().unit()).stripTrailing();
        List<String> sentences = new ArrayList<>(List.of(
                criterion.isMetBy(missed.value())
                        ? String.format(
                                Locale.ROOT,
                                "Too close to call: it is within its uncertainty of %.2f%s of the limit.",
                                missed.uncertainty(),
                                unit)
                        : String.format(
                                Locale.ROOT, "Missed by %.2f%s.", Math.abs(missed.value() - criterion.limit()), unit)));
        Optional<String> unreached = criterion.atLeast()
                ? beyondFields(missed.goals(), missed.limit().allowedShare())
                : Optional.empty();
        if (unreached.isPresent()) {
            sentences.add(unreached.get());
        } else {
            sentences.add(missed.in(state)
                    .map(goal -> tried(goal, missed, idealValue))
                    .orElse("Its penalties are written, so the planner did not adapt them."));
            sentences.addAll(anatomy.of(missed.goals(), criterion));
        }
        return String.join(" ", sentences);
    }

    /** Returns why a target's coldest part is under what is asked of every target. */
    String ofColdTail(int structure, Criterion coldTail) {
        StructureGoals target = planningCase.protocol().structures().get(structure);
        List<String> sentences = new ArrayList<>();
        beyondFields(target, 0).ifPresent(sentences::add);
        if (sentences.isEmpty()) {
            state.goals().stream()
                    .filter(goal -> goal.structure() == structure
                            && goal.purpose() == Purpose.COLD_TAIL
                            && !goal.rivals().isEmpty())
                    .findFirst()
                    .ifPresent(goal -> sentences.add("It had to yield to " + rivals(goal) + "."));
            sentences.addAll(anatomy.of(target, coldTail));
        }
        return String.join(" ", sentences);
    }

    private String tried(GoalState goal, Measured missed, double idealValue) {
        if (missed.criterion().isMetBy(idealValue)) {
            return "The ideal fluence meets it"
                    + (goal.rivals().isEmpty() ? "" : ", but the leaves had to yield it to " + rivals(goal))
                    + switch (technique) {
                        case STEP_AND_SHOOT -> ", so more segments may.";
                        case SLIDING_WINDOW -> ", so a higher --max-mu-per-gy may.";
                        case VMAT -> ", so another arc or a higher --max-mu-per-gy may.";
                    };
        }
        if (goal.standing() != GoalState.Standing.CONCEDED) {
            return "It was pursued to the last round and not reached; more "
                    + (technique == Technique.Kind.VMAT ? "arcs" : "beams") + " may reach it.";
        }
        String nearest = missed.criterion().metric().unit().equals("Gy")
                ? String.format(Locale.ROOT, "came no nearer than %.1f Gy", goal.bestGy())
                : "did not reach it";
        return "Pressed hard, these beams " + nearest + ", so it yields to "
                + (goal.rivals().isEmpty() ? "the targets' prescriptions" : rivals(goal)) + ".";
    }

    /** A target has two limits on its cold tail, with and without the skin, which read alike. */
    private String rivals(GoalState goal) {
        return goal.rivals().stream()
                .map(state.goals()::get)
                .map(this::name)
                .distinct()
                .collect(Collectors.joining(" and "));
    }

    private String name(GoalState goal) {
        String limit =
                planningCase.protocol().structures().get(goal.structure()).name() + " "
                        + goal.criterion().text();
        return switch (goal.purpose()) {
            case STATED -> limit;
            case CAVITY_WALL -> "the planner's own limit on the wall of the air in " + limit;
            default -> "the planner's own limit " + limit;
        };
    }

    private Optional<String> beyondFields(StructureGoals goals, double allowedShare) {
        Structure structure = planningCase.structure(goals);
        Grid grid = planningCase.patient().grid();
        List<BeamFrame> frames = beams.stream().map(planningCase::frame).toList();
        double share = structure
                        .where(voxel ->
                                frames.stream().noneMatch(frame -> BeamletGrid.reaches(frame, grid.centreMm(voxel))))
                        .volumeCc(grid)
                / structure.volumeCc(grid);
        return share > allowedShare
                ? Optional.of(String.format(
                        Locale.ROOT,
                        "%.1f %% of it lies beyond the largest field of every beam; move the isocentre towards it, or plan it apart.",
                        100 * share))
                : Optional.empty();
    }
}

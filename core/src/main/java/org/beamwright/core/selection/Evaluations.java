package org.beamwright.core.selection;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.search.Directions;
import org.jspecify.annotations.Nullable;

/** The beam sets evaluated at one resolution, the best of which lend their fluence to new ones. */
final class Evaluations {
    /** Fluence is kept for this many of the best sets, and as many of the latest, around which a walk may be moving. */
    private static final int KEPT = 24;

    private final PlanningCase planningCase;
    private final Resolution resolution;
    private final EvaluateBeams.Effort effort;
    private final int setSize;
    private final List<EvaluatedSet> leaders = new ArrayList<>();
    private final Deque<EvaluatedSet> latest = new ArrayDeque<>();
    private List<EvaluatedSet> lenders = List.of();
    private @Nullable EvaluatedSet first;
    private final Map<Beam, Vec3> directions = new HashMap<>();

    Evaluations(PlanningCase planningCase, Resolution resolution, EvaluateBeams.Effort effort, int setSize) {
        this.planningCase = planningCase;
        this.resolution = resolution;
        this.effort = effort;
        this.setSize = setSize;
    }

    /** Returns the task for a set, started from the likest set recorded so far. */
    EvaluateBeams task(List<Beam> beams, double toBeat) {
        List<BeamFluence> start = Stream.of(leaders, latest, lenders)
                .flatMap(Collection::stream)
                .min(Comparator.comparingDouble(solved -> distance(solved.beams(), beams)))
                .map(solved -> solved.result().fluence())
                .orElse(List.of());
        return new EvaluateBeams(planningCase, resolution, beams, effort, start, toBeat);
    }

    /** Lets sets of another resolution serve as starts, where none of this one is as alike. */
    void borrow(Evaluations other) {
        lenders = other.leaders();
    }

    /** Returns the set that was added before all others. */
    EvaluatedSet first() {
        return Objects.requireNonNull(first);
    }

    void add(EvaluatedSet solved) {
        first = first == null ? solved : first;
        latest.addFirst(solved);
        if (latest.size() > KEPT) {
            latest.removeLast();
        }
        if (solved.beams().size() == setSize) {
            leaders.add(solved);
            leaders.sort(Comparator.comparingDouble(EvaluatedSet::objective));
            leaders.subList(Math.min(KEPT, leaders.size()), leaders.size()).clear();
        }
    }

    /** Returns the best sets, best first. */
    List<EvaluatedSet> leaders() {
        return List.copyOf(leaders);
    }

    private double distance(List<Beam> known, List<Beam> wanted) {
        double sum = Math.abs(known.size() - wanted.size());
        for (Beam beam : wanted) {
            double cosine = -1;
            for (Beam other : known) {
                cosine = Math.max(cosine, direction(beam).dot(direction(other)));
            }
            sum += Math.sqrt(Math.max(0, 1 - cosine));
        }
        return sum;
    }

    private Vec3 direction(Beam beam) {
        return directions.computeIfAbsent(beam, Directions::of);
    }
}

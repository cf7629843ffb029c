package org.beamwright.core.goals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.beamwright.core.protocol.StructureGoals;

/**
 * Decides which goals act, and which yield. Goals come to their turn priority by priority. One that stalls is strengthened,
 * and at its full force something is conceded: a later goal if the stalled one was met without it, and else itself.
 */
final class Priorities {
    /** The shares in this class are of the highest prescription. The fluence need come no nearer, since segments follow. */
    private static final double NEAR_ENOUGH = 0.003;

    /** A miss within this may yet be mended. */
    private static final double NEAR_MISS = 0.015;

    /** A miss beyond this, that more force barely shrinks, is not pursued to the full force. */
    private static final double FAR_MISS = 0.05;

    private static final double SLACK = 0.004;

    /** A goal that is conceded gives back this share of what it had gained, since the last of it cost the most. */
    private static final double GIVEN_BACK_BY_TARGET = 0.1;

    private static final double GIVEN_BACK_BY_ORGAN = 0.4;

    /** An organ keeps its mean dose to within this share of it, while later ones are spared. */
    private static final double SPARING_SLACK = 0.03;

    /** Sequencing must leave a target this share of its D95. */
    private static final double KEPT_COVERAGE = 0.983;

    /** Segments gain slowly at any force, so there a goal that stalls this often is taken to be at its full one. */
    private static final int MOST_SEGMENT_STALLS = 3;

    /** A goal is named as a rival if it has this share of the strongest one's force. */
    private static final double RIVAL_SHARE = 0.2;

    private static final int MOST_RIVALS = 3;

    /** Shares of a penalty's greatest force. Under the second it is weakened, since stiff terms slow the solver. */
    private static final double FULL_LOAD = 0.99;

    private static final double LIGHT_LOAD = 0.4;

    private final List<Goal> goals;
    private final double scaleGy;

    /** The first priority that asks for any dose. All before it can be met by giving less. */
    private final int firstLowerLimit;

    Priorities(List<Goal> goals, double scaleGy) {
        this.goals = goals;
        this.scaleGy = scaleGy;
        firstLowerLimit = goals.stream()
                .filter(goal -> goal.purpose.isCriterion() && goal.limit().side() < 0)
                .mapToInt(Goal::priority)
                .min()
                .orElse(StructureGoals.COVERAGE);
    }

    /** True for a constraint, and for an upper limit of the first priority that no constraint can stand against. */
    boolean isAbsolute(Goal goal) {
        return goal.criterion.constraint()
                || (goal.priority() == StructureGoals.CRITICAL
                        && goal.limit().side() > 0
                        && goal.purpose != Purpose.CAVITY_WALL
                        && firstLowerLimit != StructureGoals.CONSTRAINT);
    }

    private boolean isInFirstTurn(Goal goal) {
        return goal.priority() <= firstLowerLimit;
    }

    /** Returns the goals whose turn is next; none once all have had theirs. */
    List<Goal> next() {
        List<Goal> waiting = goals.stream()
                .filter(goal -> goal.isWaiting() && (goal.purpose.isCriterion() || goal.purpose == Purpose.SPARING))
                .toList();
        int turn = waiting.stream().mapToInt(Goal::turn).min().orElse(0);
        return waiting.stream()
                .filter(goal -> goal.turn() == turn || goal.turn() <= 3 * firstLowerLimit)
                .toList();
    }

    /** Begins the next turn, and returns the goals that it changed. */
    List<Goal> beginTurn() {
        List<Goal> changed = new ArrayList<>(next());
        int turn = changed.get(0).priority();
        changed.forEach(Goal::seek);
        for (Goal goal : goals) {
            if (goal.purpose == Purpose.KEPT_SPARING && goal.isWaiting() && goal.priority() < turn) {
                goal.concede(Math.max(SLACK * scaleGy, SPARING_SLACK * goal.valueGy()), List.of());
                changed.add(goal);
            }
        }
        return changed;
    }

    /** Takes the goals as the ideal fluence leaves them, and returns those that it changed. */
    List<Goal> beginSegments() {
        List<Goal> changed = new ArrayList<>();
        while (!next().isEmpty()) {
            changed.addAll(beginTurn());
        }
        for (Goal goal : goals) {
            if (goal.purpose == Purpose.KEPT_COVERAGE && goal.isWaiting()) {
                goal.concede((1 - KEPT_COVERAGE) * goal.valueGy(), List.of());
                changed.add(goal);
            }
        }
        return changed;
    }

    /** True if the last dose keeps every limit that is worth waiting for. */
    boolean isSettled(boolean inSegments) {
        return goals.stream()
                .filter(goal -> goal.isSought() || (goal.isConceded() && isCoverage(goal)))
                .noneMatch(goal -> isMissed(goal, inSegments));
    }

    /** Seeks again each criterion that was conceded, but that the last dose nearly meets. */
    void retryNearMisses() {
        for (Goal goal : goals) {
            if (goal.isConceded() && goal.purpose.isCriterion() && isNear(goal)) {
                goal.seek();
                goal.strengthen(Math.max(0, -goal.doublings()));
            }
        }
    }

    /** Strengthens at once each goal that was met in its turn, and that a later one now overpowers. */
    void defend() {
        for (Goal goal : goals) {
            if (isMissed(goal, false)
                    && goal.penalty().load() > FULL_LOAD
                    && mostDoublings(goal) - goal.doublings() > 2
                    && isBeforeATrial(goal)) {
                goal.strengthen(2);
            }
        }
    }

    /** Returns the goals whose limits it moved. */
    List<Goal> review(boolean inSegments) {
        List<Goal> stalled = goals.stream()
                .filter(goal -> isMissed(goal, inSegments) && goal.hasStalled())
                .toList();
        List<Goal> spent =
                stalled.stream().filter(goal -> isSpent(goal, inSegments)).toList();
        if (stalled.stream().anyMatch(goal -> goal.isSought() && (inSegments || goal.stalls() > 0))) {
            easeSparing();
        }
        List<Goal> conceded = concede(spent, inSegments);
        for (Goal goal : goals) {
            if (conceded.contains(goal)) {
                continue;
            }
            // Stiffer terms slow the segments down, so there a penalty is strengthened only once its force is spent.
            if (stalled.contains(goal)
                    && goal.doublings() < mostDoublings(goal)
                    && (!inSegments || goal.penalty().load() > FULL_LOAD)) {
                goal.strengthen(1);
            } else if (!isMissed(goal, inSegments)
                    && goal.doublings() > 0
                    && goal.penalty().load() < LIGHT_LOAD) {
                goal.strengthen(-1);
            }
            goal.markReviewed(stalled.contains(goal));
            // What a concession frees takes some rounds to show. Segments have few, so there only its own turn waits.
            if (conceded.stream().anyMatch(other -> !inSegments || other.turn() == goal.turn())) {
                goal.forgetProgress();
            }
        }
        return conceded;
    }

    private List<Goal> concede(List<Goal> spent, boolean inSegments) {
        List<Goal> conceded = new ArrayList<>();
        int last = spent.stream().mapToInt(Goal::rank).max().orElse(0);
        List<Goal> furthestFirst = spent.stream()
                .filter(goal -> goal.rank() == last)
                .sorted(Comparator.comparingDouble(goal -> -goal.excessGy()))
                .toList();
        for (Goal goal : furthestFirst) {
            if (!conceded.isEmpty() && goal.isSought() && (inSegments || goal.excessGy() < FAR_MISS * scaleGy)) {
                break;
            }
            Optional<Goal> later = goal.isSought() || isCoverage(goal) ? strongestAfter(goal) : Optional.empty();
            if (later.isPresent()) {
                later.get().concede(Math.max(SLACK * scaleGy, 2 * goal.excessGy()), List.of(goals.indexOf(goal)));
                conceded.add(later.get());
                break;
            }
            if (!isAbsolute(goal) && !(inSegments && goal.isSought() && isNear(goal))) {
                giveUp(goal);
                conceded.add(goal);
            }
        }
        return conceded;
    }

    private void giveUp(Goal goal) {
        boolean far = goal.isSought() && !isNear(goal);
        double givenBackGy = far ? goal.gainGy() * (isCoverage(goal) ? GIVEN_BACK_BY_TARGET : GIVEN_BACK_BY_ORGAN) : 0;
        goal.concede(SLACK * scaleGy + givenBackGy, rivals(goal));
        if (far && !isCoverage(goal)) {
            goal.strengthen(Stiffness.GENTLE - goal.doublings());
        }
    }

    /** Returns the criterion of the last priority after a goal's that exerts any force, and of those the strongest. */
    private Optional<Goal> strongestAfter(Goal stalled) {
        return goals.stream()
                .filter(goal -> goal.purpose.isCriterion()
                        && goal.turn() > stalled.turn()
                        && !isAbsolute(goal)
                        && goal.doublings() > Stiffness.GENTLE
                        && goal.force() > 0)
                .max(Comparator.comparingInt(Goal::rank).thenComparingDouble(Goal::force));
    }

    /** Returns the places of the criteria that resist a goal most, as their multipliers tell. */
    private List<Integer> rivals(Goal missed) {
        List<Goal> strongestFirst = goals.stream()
                .filter(goal -> goal != missed
                        && goal.purpose.isCriterion()
                        && goal.priority() <= missed.priority()
                        && goal.force() > 0)
                .sorted(Comparator.comparingDouble(goal -> -goal.force()))
                .toList();
        return strongestFirst.stream()
                .filter(goal ->
                        goal.force() >= RIVAL_SHARE * strongestFirst.get(0).force())
                .limit(MOST_RIVALS)
                .map(goals::indexOf)
                .toList();
    }

    private void easeSparing() {
        goals.stream()
                .filter(goal -> goal.purpose.isSparing() && !goal.isWaiting())
                .forEach(goal -> goal.strengthen(-1));
    }

    private boolean isSpent(Goal goal, boolean inSegments) {
        int left = mostDoublings(goal) - goal.doublings();
        boolean hopeless = (goal.doublings() > 0 || goal.isRuledOut())
                && left <= Stiffness.ON_TRIAL
                && goal.excessGy() > Math.max(FAR_MISS * scaleGy, 2 * left * goal.progressGy())
                && !rivals(goal).isEmpty();
        return left <= 0
                || hopeless
                || (inSegments && goal.stalls() + 1 >= (goal.isSought() ? MOST_SEGMENT_STALLS : 2));
    }

    private int mostDoublings(Goal goal) {
        if (goal.criterion.constraint()) {
            return Stiffness.CONSTRAINT;
        }
        if (isAbsolute(goal) || isBeforeATrial(goal)) {
            return goal.isSought() || isCoverage(goal) ? Stiffness.KEPT : Stiffness.ON_TRIAL;
        }
        return goal.isSought() || isCoverage(goal) ? Stiffness.ON_TRIAL : Stiffness.GENTLE;
    }

    private boolean isBeforeATrial(Goal goal) {
        return goals.stream()
                .anyMatch(other -> other.isSought() && other.purpose.isCriterion() && other.turn() > goal.turn());
    }

    private boolean isMissed(Goal goal, boolean inSegments) {
        return !goal.isWaiting()
                && !goal.purpose.isSparing()
                && !goal.isKeptAt(1)
                && (inSegments || goal.excessGy() > NEAR_ENOUGH * scaleGy);
    }

    /** Coverage that cannot be met is still worth every Gy that it can get. */
    private boolean isCoverage(Goal goal) {
        return goal.limit().side() < 0
                && (isInFirstTurn(goal)
                        || goal.priority() <= StructureGoals.COVERAGE
                        || goal.purpose == Purpose.KEPT_COVERAGE);
    }

    private boolean isNear(Goal goal) {
        return goal.bareExcessGy() <= NEAR_MISS * scaleGy;
    }
}

package org.beamwright.core.fluence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.RandomProblem.Planted;
import org.beamwright.core.fluence.RandomProblem.Term;
import org.beamwright.core.fluence.Solution.Status;
import org.beamwright.core.fluence.SolverSettings.Method;
import org.beamwright.core.fluence.SolverSettings.WarmStart;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class FluenceSolverTest {
    private static final double GAP = 1e-3;
    private static final double[][] POWERS = {{2}, {1}, {1.3}, {4}, {1, 1.5, 2, 3}};

    static List<SolverSettings> certifiedVariants() {
        List<SolverSettings> variants = new ArrayList<>(List.of(SolverSettings.certified(GAP)));
        for (Method method : List.of(Method.TRUE_HESSIAN, Method.SINGLE_HESSIAN, Method.BFGS_HESSIAN)) {
            for (WarmStart start : WarmStart.values()) {
                variants.add(SolverSettings.of(method, GAP).withWarmStart(start));
                variants.add(SolverSettings.of(method, GAP).withWarmStart(start).withDropInsignificant(true));
            }
        }
        return variants;
    }

    private static Solution solve(RandomProblem problem, SolverSettings settings) {
        return FluenceSolver.solve(problem.problem(), settings, null, Parallel.SERIAL);
    }

    private static RandomProblem oneBeamlet(Term... terms) {
        return new RandomProblem(List.<double[]>of(new double[] {0.5}), List.of(terms), 1);
    }

    @ParameterizedTest
    @MethodSource("certifiedVariants")
    void provesTheGapAndNeverBoundsAboveAKnownOptimum(SolverSettings settings) {
        for (int seed = 0; seed < 20; seed++) {
            Planted planted = RandomProblem.of(seed, seed < 10 ? 1 : 8, POWERS[seed % POWERS.length])
                    .plant(seed);
            Solution solution = solve(planted.problem(), settings);

            assertThat(solution.lowerBound()).as("seed %d", seed).isLessThanOrEqualTo(planted.optimum());
            assertThat(solution.status()).as("seed %d", seed).isEqualTo(Status.SOLVED);
            assertThat(solution.objective()).isLessThanOrEqualTo(solution.lowerBound() * (1 + GAP));
            assertThat(solution.objective())
                    .isCloseTo(planted.problem().objective(solution.x()), withinPercentage(1e-8));
            assertThat(Arrays.stream(solution.x()).min().orElseThrow()).isNotNegative();
        }
    }

    /** No gap at all is more than rounding allows, and linear penalties then bring some runs to a halt. */
    @Test
    void aFailedLineSearchIsReportedWithABoundThatHolds() {
        List<Status> statuses = new ArrayList<>();
        for (int seed = 0; seed < 20; seed++) {
            RandomProblem problem = RandomProblem.of(seed, seed < 10 ? 1 : 12, 1);
            double attained = solve(problem, SolverSettings.certified(GAP)).objective();
            SolverSettings settings = SolverSettings.of(Method.BFGS_HESSIAN, 0)
                    .withWarmStart(WarmStart.INTERIOR_POINT)
                    .withDropInsignificant(seed % 2 == 1);
            Solution solution = solve(problem, settings);

            assertThat(solution.lowerBound()).as("seed %d", seed).isBetween(0.0, attained);
            statuses.add(solution.status());
        }
        assertThat(statuses).contains(Status.LINE_SEARCH_FAILED, Status.GAP_NOT_REACHED);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void theBoundAndTheStatusHoldHoweverEarlyOrLateItStops(Method method) {
        for (int seed = 100; seed < 130; seed++) {
            Planted planted =
                    RandomProblem.of(seed, 12, POWERS[seed % POWERS.length]).plant(seed);
            int limit = 1 << seed % 6;
            Solution solution =
                    solve(planted.problem(), SolverSettings.of(method, 1e-10).withMaxIterations(limit));

            assertThat(solution.lowerBound()).as("seed %d", seed).isBetween(0.0, planted.optimum());
            assertThat(solution.iterations()).isLessThanOrEqualTo(limit);
            assertThat(solution.status() == Status.SOLVED).isEqualTo(solution.gap() <= 1e-10);
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void linearPenaltiesConvergeOnAProblemShapedLikeAPlan(Method method) {
        RandomProblem banded = RandomProblem.banded(1, 900, 90);
        banded.terms().replaceAll(term -> new Term(term.row(), term.side(), term.threshold(), term.weight(), 1));
        double bound =
                solve(banded, SolverSettings.of(Method.TRUE_HESSIAN, 1e-5)).lowerBound();
        Solution solution = solve(banded, SolverSettings.of(method, GAP));
        assertThat(solution.status()).isIn(Status.SOLVED, Status.ESTIMATED);
        assertThat(solution.objective()).isBetween(bound, bound * (1 + GAP));
    }

    @Test
    void autoProvesATightGapOnBadlyScaledProblems() {
        for (int seed = 0; seed < 15; seed++) {
            Solution solution =
                    solve(RandomProblem.of(seed, 8, POWERS[seed % POWERS.length]), SolverSettings.certified(1e-7));
            assertThat(solution.gap()).as("seed %d", seed).isBetween(0.0, 1e-7);
        }
    }

    @Test
    void theFirstOrderEstimateIsRightOnQuadraticProblems() {
        for (int seed = 0; seed < 30; seed++) {
            Planted planted = RandomProblem.of(seed, 2, 2).plant(seed);
            Solution solution = solve(planted.problem(), SolverSettings.firstOrder(GAP));
            assertThat(solution.status()).isEqualTo(Status.ESTIMATED);
            assertThat(solution.objective()).as("seed %d", seed).isLessThan(planted.optimum() * (1 + GAP));
        }
    }

    @Test
    void theFirstOrderEstimateIsRightWhateverTheColumnsUnits() {
        for (int seed = 0; seed < 10; seed++) {
            RandomProblem problem = RandomProblem.banded(seed, 600, 90);
            double bound = solve(problem, SolverSettings.certified(1e-6)).lowerBound();
            int[] exponents = new SplittableRandom(seed).ints(90, -20, 21).toArray();
            problem.matrix().forEach(row -> Arrays.setAll(row, j -> Math.scalb(row[j], exponents[j])));

            Solution solution = solve(problem, SolverSettings.firstOrder(GAP));

            assertThat(solution.objective()).as("seed %d", seed).isBetween(bound, bound * (1 + GAP));
        }
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void oneBeamletSettlesAtTheWeightedMeanOfTwoThresholds(Method method) {
        Solution solution =
                solve(oneBeamlet(new Term(0, -1, 70, 3, 2), new Term(0, 1, 30, 1, 2)), SolverSettings.of(method, 1e-6));
        assertThat(solution.x()[0]).isCloseTo(120, within(0.1));
        assertThat(solution.objective()).isCloseTo(1200, within(2e-3));
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aProblemThatCanBeMetInFullIsSolved(Method method) {
        for (RandomProblem problem : List.of(
                oneBeamlet(),
                oneBeamlet(new Term(0, 1, 30, 1, 2)),
                oneBeamlet(new Term(0, -1, 30, 1, 1), new Term(0, -1, 70, 1, 2)),
                oneBeamlet(new Term(0, -1, 10, 1, 2), new Term(0, -1, 70, 1, 2), new Term(0, 1, 72, 1, 2)))) {
            Solution solution = solve(problem, SolverSettings.of(method, GAP));
            assertThat(solution.objective()).isLessThan(1e-9);
            assertThat(solution.status()).isIn(Status.SOLVED, Status.ESTIMATED);
        }
    }

    @ParameterizedTest
    @MethodSource("certifiedVariants")
    void aTargetThatNoBeamletReachesCostsAConstant(SolverSettings settings) {
        for (double power : new double[] {1, 2}) {
            RandomProblem unreached =
                    new RandomProblem(List.<double[]>of(new double[1]), List.of(new Term(0, -1, 1, 5, power)), 1);
            Solution solution = solve(unreached, settings);
            assertThat(solution.status()).isEqualTo(Status.SOLVED);
            assertThat(solution.lowerBound()).isBetween(4.99, 5.0);
        }
    }

    @Test
    void anAbsoluteGapStopsAtThatDistance() {
        Planted planted = RandomProblem.of(1, 1, 2).plant(1);
        double gap = planted.optimum() / 20;
        Solution loose = solve(
                planted.problem(), SolverSettings.of(Method.TRUE_HESSIAN, 0).withAbsoluteGap(gap));
        assertThat(loose.status()).isEqualTo(Status.SOLVED);
        assertThat(loose.objective() - loose.lowerBound()).isBetween(gap / 1000, gap);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void saysWhenTimeRanOut(Method method) {
        Solution solution =
                solve(RandomProblem.of(1, 1, 2), SolverSettings.of(method, 1e-9).withMaxSeconds(Double.MIN_VALUE));
        assertThat(solution.status()).isEqualTo(Status.OUT_OF_TIME);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void aWarmStartIsNotChangedAndNeverMadeWorse(Method method) {
        FluenceProblem problem = RandomProblem.of(2, 1, 2).problem();
        Solution first = FluenceSolver.solve(problem, SolverSettings.certified(1e-8), null, Parallel.SERIAL);
        double[] start = first.x().clone();
        Solution second = FluenceSolver.solve(problem, SolverSettings.of(method, GAP), start, Parallel.SERIAL);
        assertThat(start).isEqualTo(first.x());
        assertThat(second.objective()).isLessThanOrEqualTo(first.objective());
        assertThat(second.x()).isNotSameAs(start);
    }

    @ParameterizedTest
    @EnumSource(Method.class)
    void givesTheSameBitsOnAnyNumberOfThreads(Method method) {
        FluenceProblem problem = RandomProblem.banded(3, 5000, 150).problem();
        assertThat(problem.matrix().parts()).hasSizeGreaterThan(1);
        Solution serial = FluenceSolver.solve(problem, SolverSettings.of(method, GAP), null, Parallel.SERIAL);
        Solution threaded = FluenceSolver.solve(problem, SolverSettings.of(method, GAP), null, Parallel.of(3));
        assertThat(threaded).usingRecursiveComparison().isEqualTo(serial);
    }

    @Test
    void refusesATermThatIsNotConvex() {
        assertThatThrownBy(() -> oneBeamlet(new Term(0, 1, 30, 1, 0.5)).problem())
                .hasMessageContaining("convex");
    }
}

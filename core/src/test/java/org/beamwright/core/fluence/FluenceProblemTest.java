package org.beamwright.core.fluence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.kernel.Vectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FluenceProblemTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void joinedMatricesMultiplyLikeTheWholeOne() {
        RandomProblem whole = RandomProblem.of(3, 1, 2);
        int columns = whole.columns();
        List<double[]> top = whole.matrix().subList(0, whole.matrix().size() - 5);
        InfluenceMatrix joined = InfluenceMatrix.beside(List.of(columnsOf(top, 0, 3), columnsOf(top, 3, columns)))
                .above(RandomProblem.sparse(whole.matrix().subList(top.size(), top.size() + 5), columns));
        double[] x = random.doubles(columns).toArray();
        double[] y = random.doubles(joined.rows()).toArray();
        double[] pull = new double[columns];
        for (int row = 0; row < y.length; row++) {
            Vectors.addScaled(pull, y[row], whole.matrix().get(row));
        }

        assertThat(joined.times(x, Parallel.SERIAL))
                .containsExactly(
                        whole.matrix().stream()
                                .mapToDouble(row -> Vectors.dot(row, x))
                                .toArray(),
                        within(1e-11));
        assertThat(joined.transposeTimes(y, Parallel.SERIAL)).containsExactly(pull, within(1e-11));
        assertThat(joined.toRows()).usingRecursiveComparison().isEqualTo(RandomProblem.sparse(whole.matrix(), columns));
    }

    @Test
    void aCopyInOnePanelGivesTheSameBitsAsItsPartsSideBySide() {
        for (int seed = 0; seed < 10; seed++) {
            RandomProblem whole = RandomProblem.banded(seed, 70 + 45 * seed, 90);
            List<InfluenceMatrix> beams = new ArrayList<>();
            for (int from = 0; from < 90; from += 30) {
                SparseRows rows = columnsOf(whole.matrix(), from, from + 30).toRows();
                // An exact part has finer panels, which the copy must not lose.
                beams.add(seed % 3 == 0 && from == 30 ? InfluenceMatrix.exact(rows) : InfluenceMatrix.of(rows));
            }
            InfluenceMatrix apart = InfluenceMatrix.beside(beams)
                    .above(RandomProblem.sparse(whole.matrix().subList(0, 3), 90));
            InfluenceMatrix copy = apart.joined(Parallel.of(2));
            PenaltyTerms terms = whole.problem().toTerms();
            double[] x = random.doubles(90, 0, 20).toArray();
            double[] gradient = new double[90];
            double[] expected = new double[90];

            assertThat(copy.bands().get(0).panels()).hasSize(seed % 3 == 0 ? 3 : 1);
            assertThat(copy.toRows()).usingRecursiveComparison().isEqualTo(apart.toRows());
            assertThat(FluenceProblem.of(copy, terms).evaluator(Parallel.SERIAL).valueAndGradient(x, gradient))
                    .isPositive()
                    .isEqualTo(FluenceProblem.of(apart, terms)
                            .evaluator(Parallel.SERIAL)
                            .valueAndGradient(x, expected));
            assertThat(gradient).containsExactly(expected);
        }
    }

    @Test
    void aRoundedMatrixIsUnbiasedAndExportsAsItMultiplies() {
        SparseRows exact = RandomProblem.sparse(RandomProblem.banded(2, 500, 90).matrix(), 90);
        InfluenceMatrix rounded = InfluenceMatrix.of(exact);
        SparseRows exported = rounded.toRows();
        DoubleSummaryStatistics errors = IntStream.range(0, exact.value().length)
                .mapToDouble(entry -> exported.value()[entry] / exact.value()[entry] - 1)
                .summaryStatistics();
        double[] x = random.doubles(90).toArray();

        assertThat(Math.max(errors.getMax(), -errors.getMin())).isLessThanOrEqualTo(1.0 / 256);
        assertThat(errors.getAverage()).isCloseTo(0, within(1e-4));
        assertThat(InfluenceMatrix.exact(exported).times(x, Parallel.SERIAL))
                .isEqualTo(rounded.times(x, Parallel.SERIAL));
        assertThat(InfluenceMatrix.exact(exported).bytes()).isEqualTo(rounded.bytes());
    }

    private static InfluenceMatrix columnsOf(List<double[]> rows, int from, int to) {
        return InfluenceMatrix.exact(RandomProblem.sparse(
                rows.stream().map(row -> Arrays.copyOfRange(row, from, to)).toList(), to - from));
    }

    @Test
    void theFusedPassLosesNoTileBetweenItsRuns() {
        // Runs end by their tiles with three columns, and by their blocks with many.
        for (int columns : new int[] {3, 1500}) {
            RandomProblem problem = RandomProblem.banded(columns, columns == 3 ? 70_001 : 4001, columns);
            problem.terms().removeIf(term -> term.row() / 100 % 3 == 1);
            double[] x = random.doubles(columns, 0, 20).toArray();
            double[] gradient = new double[columns];
            double[] expected = problem.gradient(x);

            assertThat(problem.problem().evaluator(Parallel.of(2)).valueAndGradient(x, gradient))
                    .isCloseTo(problem.objective(x), withinPercentage(1e-3));
            assertThat(gradient).containsExactly(expected, within(1e-5 * Math.sqrt(Vectors.dot(expected, expected))));
        }
    }

    @Test
    void theFusedPassAgreesWithTheDefinition() {
        for (int seed = 0; seed < 20; seed++) {
            RandomProblem problem = RandomProblem.of(seed, 3, 1, 1.5, 2, 2, 2, 2.7, 3);
            double[] x = random.doubles(problem.columns(), 0, 100).toArray();
            double[] gradient = new double[x.length];
            double[] expected = problem.gradient(x);

            assertThat(problem.problem().evaluator(Parallel.SERIAL).valueAndGradient(x, gradient))
                    .isCloseTo(problem.objective(x), withinPercentage(1e-3));
            assertThat(gradient).containsExactly(expected, within(1e-5 * Math.sqrt(Vectors.dot(expected, expected))));
        }
    }

    @ParameterizedTest
    @EnumSource(SolverSettings.Method.class)
    void phasesShareOneMatrixAndEqualTheirFlatForm(SolverSettings.Method method) {
        RandomProblem source = RandomProblem.of(4, 1, 2);
        int n = source.columns();
        List<RandomProblem> byMask = IntStream.range(0, 3)
                .mapToObj(i -> new RandomProblem(
                        source.matrix(),
                        source.terms().stream()
                                .filter(term -> term.row() % 3 == i)
                                .toList(),
                        n))
                .toList();
        FluenceProblem phased = FluenceProblem.phased(
                source.problem().matrix(),
                2,
                IntStream.range(0, 3)
                        .mapToObj(i -> new PhaseTerms(i + 1, byMask.get(i).penaltyTerms()))
                        .toList());
        FluenceProblem flat = FluenceProblem.of(InfluenceMatrix.exact(phased.toRows()), phased.toTerms());

        Solution solution = FluenceSolver.solve(phased, SolverSettings.of(method, 1e-4), null, Parallel.SERIAL);
        double[] first = Arrays.copyOfRange(solution.x(), 0, n);
        double[] second = Arrays.copyOfRange(solution.x(), n, 2 * n);
        double byDefinition = byMask.get(0).objective(first)
                + byMask.get(1).objective(second)
                + byMask.get(2).objective(Vectors.plus(first, 1, second));
        double optimum = FluenceSolver.solve(flat, SolverSettings.certified(1e-8), null, Parallel.SERIAL)
                .objective();

        assertThat(solution.objective())
                .isCloseTo(byDefinition, withinPercentage(1e-8))
                .isCloseTo(optimum, withinPercentage(0.02));
        assertThat(solution.lowerBound()).isLessThanOrEqualTo(optimum);
    }

    @Test
    void shuffledRowsAreBroughtTogetherAgain() {
        RandomProblem ordered = RandomProblem.banded(5, 4000, 600);
        List<double[]> rows = new ArrayList<>(ordered.matrix());
        Collections.shuffle(rows, new Random(5));
        RandomProblem shuffled = new RandomProblem(rows, ordered.terms(), ordered.columns());
        FluenceProblem prepared = new ListedProblem(
                        RandomProblem.sparse(rows, ordered.columns()), null, shuffled.penaltyTerms())
                .prepare(Parallel.of(2));
        double[] x = random.doubles(ordered.columns(), 0, 3).toArray();

        assertThat(prepared.objective(x)).isCloseTo(shuffled.objective(x), withinPercentage(1e-9));
        assertThat(prepared.matrix().bytes())
                .isLessThan(shuffled.problem().matrix().bytes() / 3);
    }
}

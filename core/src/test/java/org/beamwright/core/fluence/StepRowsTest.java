package org.beamwright.core.fluence;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.Parallel;
import org.beamwright.core.TinyCase;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.fluence.kernel.Vectors;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.task.Workspace;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StepRowsTest {
    private static final int COLUMNS = 240;

    /** Adds a squared step between each beamlet and the next. */
    private static FluenceProblem smoothed(FluenceProblem plain) {
        int steps = COLUMNS - 1;
        float[] entries = new float[2 * steps];
        IntStream.range(0, entries.length).forEach(n -> entries[n] = n % 2 == 0 ? 1 : -1);
        SparseRows rows = new SparseRows(
                COLUMNS,
                IntStream.rangeClosed(0, steps).map(n -> 2 * n).toArray(),
                IntStream.range(0, 2 * steps).map(n -> (n + 1) / 2).toArray(),
                entries);
        byte[] sides = new byte[2 * steps];
        IntStream.range(0, sides.length).forEach(n -> sides[n] = (byte) entries[n]);
        PenaltyTerms squares = new PenaltyTerms(
                IntStream.range(0, 2 * steps)
                        .map(n -> plain.matrix().rows() + n / 2)
                        .toArray(),
                sides,
                new double[2 * steps],
                Vectors.filled(2 * steps, 5),
                Vectors.filled(2 * steps, 2));
        return FluenceProblem.of(
                        plain.matrix().above(rows), plain.terms().get(0).terms())
                .plus(squares);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theStepsTightenABoundAndKeepItUnderTheOptimum(long seed) {
        FluenceProblem plain = RandomProblem.banded(seed, 600, COLUMNS).rounded();
        FluenceProblem problem = smoothed(plain);
        double optimum = FluenceSolver.solve(
                        problem, SolverSettings.of(SolverSettings.Method.TRUE_HESSIAN, 1e-8), null, Parallel.SERIAL)
                .objective();
        SolverSettings loose = SolverSettings.firstOrder(1e-4);
        Point point = new SolverRun(problem, loose, Parallel.SERIAL)
                .point(
                        problem.penalties(),
                        FluenceSolver.solve(problem, loose, null, Parallel.SERIAL)
                                .x());
        Certificate certificate =
                new Certificate(new SolverRun(problem, loose, Parallel.SERIAL), point, point.curvatures());

        assertThat(certificate.bound(new StepRows(problem)))
                .isGreaterThan(certificate.bound(point.derivatives(), point.gradient()))
                .isLessThanOrEqualTo(optimum);
        assertThat(new StepRows(plain).isEmpty()).isTrue();
    }

    /** Where no dose's term is active, only the steps hold the beamlets, and a repair through those can go round in circles. */
    @ParameterizedTest
    @ValueSource(doubles = {30, 70, 110, 150})
    void aPlansBoundIsCloseOnceItsFluenceIs(double gantryDeg) {
        FluenceProblem problem = BeamSet.of(
                        PlanningCase.centred(TinyCase.patient(), TinyCase.criteriaOnly(), BeamModel.builtIn()),
                        new Resolution(3, 0),
                        List.of(Beam.coplanar(0), Beam.coplanar(gantryDeg), Beam.coplanar(240)),
                        new Workspace(Parallel.SERIAL, 1L << 28))
                .problem();
        SolverSettings settings = SolverSettings.firstOrder(1e-5);
        Solution near = FluenceSolver.solve(problem, settings, null, Parallel.SERIAL);
        SolverRun run = new SolverRun(problem, settings, Parallel.SERIAL);
        Point point = run.point(problem.penalties(), near.x());

        assertThat(new Certificate(run, point, point.curvatures()).bound(new StepRows(problem)))
                .isBetween(0.99 * near.objective(), near.objective());
    }
}

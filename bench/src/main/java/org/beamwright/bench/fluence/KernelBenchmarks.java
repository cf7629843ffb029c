package org.beamwright.bench.fluence;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.Evaluator;
import org.beamwright.core.fluence.InfluenceMatrix;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.BeamSet;
import org.beamwright.core.objective.IdealFluence;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.objective.Resolution;
import org.beamwright.core.task.Workspace;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The JMH benchmarks, each on one thread. The matrix is that of seven beams of 5 mm beamlets. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class KernelBenchmarks {
    static final int STREAMED_BYTES = 512 << 20;

    /** The case. */
    @State(Scope.Benchmark)
    public static class Patient {
        @Param("../shared/data/openkbp/pt_1")
        public String path = "";

        BenchCase read() {
            return BenchCase.read(Path.of(path), BenchCase.PROTOCOL);
        }
    }

    /** A problem at its optimum. */
    @State(Scope.Benchmark)
    @SuppressWarnings("NullAway.Init")
    public static class Solved {
        InfluenceMatrix matrix;
        Evaluator evaluator;
        double[] x;
        double[] gradient;
        double[] dose;

        @Setup
        public void solve(Patient patient) {
            IdealFluence.Optimum optimum = patient.read().optimum(7, 5);
            matrix = optimum.problem().matrix();
            evaluator = optimum.problem().evaluator(Parallel.SERIAL);
            x = optimum.solution().x();
            gradient = new double[x.length];
            dose = matrix.times(x, Parallel.SERIAL);
        }
    }

    /** A case whose anatomy is cached, and a gantry that moves on so that no beam is. */
    @State(Scope.Benchmark)
    @SuppressWarnings("NullAway.Init")
    public static class Gantry {
        final Workspace workspace = new Workspace(Parallel.SERIAL, 1L << 29);
        PlanningCase planningCase;
        int step;

        @Setup
        public void read(Patient patient) {
            planningCase = patient.read().planningCase();
        }
    }

    /** Two arrays, together far larger than any cache, and equal so that a comparison reads all of both. */
    @State(Scope.Benchmark)
    public static class Memory {
        final byte[] first = new byte[STREAMED_BYTES / 2];
        final byte[] second = new byte[STREAMED_BYTES / 2];
    }

    @Benchmark
    public double doseAndGradient(Solved solved) {
        return solved.evaluator.valueAndGradient(solved.x, solved.gradient);
    }

    @Benchmark
    public double[] exactDose(Solved solved) {
        return solved.matrix.times(solved.x, Parallel.SERIAL);
    }

    @Benchmark
    public double[] exactGradient(Solved solved) {
        return solved.matrix.transposeTimes(solved.dose, Parallel.SERIAL);
    }

    @Benchmark
    public BeamSet oneBeamsMatrix(Gantry gantry) {
        Beam beam = Beam.coplanar(gantry.step++ * 1373 % 3600 / 10.0);
        return BeamSet.of(gantry.planningCase, new Resolution(5, 0), List.of(beam), gantry.workspace);
    }

    @Benchmark
    public int readMemory(Memory memory) {
        return Arrays.mismatch(memory.first, memory.second);
    }
}

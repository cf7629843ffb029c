package org.beamwright.cli.solve;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.FluenceSolver;
import org.beamwright.core.fluence.ListedProblem;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;

/** A solution and the wall time that it took, with all set-up but the reading of the file. */
public record TimedSolution(Solution solution, double seconds) {
    private static final int MAX_POLLS = 50;
    private static final long POLL_NANOS = 100_000_000;

    /** Solves from scratch so many times. The first pays for compiling the kernels. */
    public static TimedSolution bestOf(int repeat, ListedProblem problem, SolverSettings settings) {
        TimedSolution best = once(problem, settings);
        for (int i = 1; i < repeat; i++) {
            settle();
            TimedSolution next = once(problem, settings);
            best = next.seconds < best.seconds ? next : best;
        }
        return best;
    }

    /** Keeps one solve's garbage, and the compilations that it set off, out of the time of the next. */
    private static void settle() {
        System.gc();
        Duration used = Duration.ZERO;
        for (int poll = 0; poll < MAX_POLLS; poll++) {
            Duration before = used;
            used = ProcessHandle.current().info().totalCpuDuration().orElse(used);
            if (used.minus(before).toNanos() < POLL_NANOS / 4) {
                return;
            }
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    private static TimedSolution once(ListedProblem problem, SolverSettings settings) {
        long began = System.nanoTime();
        Parallel parallel = Parallel.allCores();
        Solution solution = FluenceSolver.solve(problem.prepare(parallel), settings, null, parallel);
        return new TimedSolution(solution, (System.nanoTime() - began) * 1e-9);
    }
}

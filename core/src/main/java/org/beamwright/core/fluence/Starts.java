package org.beamwright.core.fluence;

import org.beamwright.core.fluence.kernel.Vectors;

/** Where solvers begin, and the scales that they take from there. */
final class Starts {
    private Starts() {}

    /** Returns the even fluence that gives the underdose terms their mean threshold. */
    static double[] uniform(SolverRun run) {
        Penalties terms = run.problem.penalties();
        double[] doses = run.problem.doses(Vectors.filled(run.problem.variables(), 1), run.parallel);
        double wanted = 0;
        double given = 0;
        for (int k = 0; k < doses.length; k++) {
            if (terms.excess(k, 0) > 0) {
                wanted += Math.abs(terms.threshold()[k]);
                given += Math.abs(doses[k]);
            }
        }
        return Vectors.filled(run.problem.variables(), given > 0 ? wanted / given : 0);
    }

    /** Returns a Hessian's diagonal in which inactive terms count too, as they may soon be active. */
    static double[] typicalDiagonal(SolverRun run, Penalties terms, double[] doses) {
        double[] curvatures = new double[doses.length];
        for (int k = 0; k < doses.length; k++) {
            curvatures[k] = terms.typicalStiffness(k, doses[k]);
        }
        return run.problem.diagonal(curvatures, run.parallel);
    }
}

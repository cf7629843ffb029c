package org.beamwright.core.fluence;

/** Where solvers begin, and the scales that they take from there. */
final class Starts {
    private Starts() {}

    /** Returns the even fluence that gives the underdose terms their mean threshold. */
    static double[] uniform(Run run) {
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

    /** Returns a Hessian's diagonal in which inactive terms count a little, as they may soon be active. */
    static double[] typicalDiagonal(Run run, Penalties terms, double[] doses) {
        double idle = Double.parseDouble(System.getProperty("idle", "0.1"));
        double[] curvatures = new double[doses.length];
        for (int k = 0; k < doses.length; k++) {
            double excess = terms.excess(k, doses[k]);
            double typical = Math.max(excess, 0.02 * Math.abs(terms.threshold()[k]));
            curvatures[k] = (excess > 0 ? 1 : idle) * terms.stiffness(k, typical > 0 ? typical : 1);
        }
        return run.problem.diagonal(curvatures, run.parallel);
    }
}

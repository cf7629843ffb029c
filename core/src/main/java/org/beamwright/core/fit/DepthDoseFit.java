package org.beamwright.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.beamwright.core.task.Task;
import org.beamwright.core.task.Workspace;

/**
 * Fits a polynomial to a depth-dose curve in layers of equal thickness. It is a polynomial in the root of the depth,
 * which gives the build-up room, and its degree is the one that best predicts each batch from the others.
 *
 * @param batches independent estimates of the curve, two or more
 */
public record DepthDoseFit(List<double[]> batches) implements Task<DepthDoseFit.Result> {
    private static final int HIGHEST_DEGREE = 45;

    /** Flatter polynomials cannot rise to a peak and fall off. */
    private static final int LOWEST_DEGREE = 4;

    /** The fitted curve, and its variation from the mean of the batches. */
    public record Result(int degree, double[] dose, double variation) {}

    public DepthDoseFit {
        batches = List.copyOf(batches);
        if (batches.size() < 2) {
            throw new IllegalArgumentException("cross-validation needs two batches");
        }
    }

    @Override
    public Result run(Workspace workspace) {
        return fit();
    }

    public Result fit() {
        double[] mean = Curves.mean(batches);
        List<double[]> basis = orthonormalPolynomials(mean.length);
        int degree = crossValidate(basis, mean);
        double[] dose = new double[mean.length];
        for (double[] polynomial : basis.subList(0, degree + 1)) {
            addScaled(dose, polynomial, dot(polynomial, mean));
        }
        return new Result(degree, dose, Curves.variation(dose, mean));
    }

    /** In an orthonormal basis each term changes the error of prediction on its own. */
    private int crossValidate(List<double[]> basis, double[] mean) {
        int best = 0;
        double error = 0;

        for (int degree = 0; degree < basis.size(); degree++) {
            double ofAll = dot(basis.get(degree), mean);
            for (double[] batch : batches) {
                double own = dot(basis.get(degree), batch);
                double others = (batches.size() * ofAll - own) / (batches.size() - 1);
                error += (own - others) * (own - others) - own * own;
            }
            if (degree <= LOWEST_DEGREE || error < 0) {
                best = degree;

                // Counting from the best so far keeps the small terms from drowning in the large ones.
                error = 0;
            }
        }
        return best;
    }

    /** Arnoldi's process, which stays accurate at degrees where powers would not. */
    private static List<double[]> orthonormalPolynomials(int layers) {
        List<double[]> basis = new ArrayList<>();
        double[] next = new double[layers];
        Arrays.fill(next, 1);
        while (basis.size() <= Math.min(HIGHEST_DEGREE, layers - 1)) {
            for (int pass = 0; pass < 2; pass++) {
                for (double[] earlier : basis) {
                    addScaled(next, earlier, -dot(earlier, next));
                }
            }
            double norm = Math.sqrt(dot(next, next));
            double[] unit = Arrays.stream(next).map(value -> value / norm).toArray();
            basis.add(unit);
            Arrays.setAll(next, n -> unit[n] * Math.sqrt(n + 0.5));
        }
        return basis;
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int n = 0; n < a.length; n++) {
            sum += a[n] * b[n];
        }
        return sum;
    }

    private static void addScaled(double[] sum, double[] term, double factor) {
        for (int n = 0; n < sum.length; n++) {
            sum[n] += factor * term[n];
        }
    }
}

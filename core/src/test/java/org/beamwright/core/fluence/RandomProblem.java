package org.beamwright.core.fluence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A small awkward problem, kept in plain arrays so that its objective can be computed without the product's code. */
record RandomProblem(List<double[]> matrix, List<Term> terms, int columns) {
    record Term(int row, int side, double threshold, double weight, double power) {}

    /** A problem whose optimum is known by construction. */
    record Planted(RandomProblem problem, double optimum) {}

    /** Has empty rows, a zero column, duplicate beamlets, signed rows, and weights spread over so many decades. */
    static RandomProblem of(long seed, double decades, double... powers) {
        SplittableRandom random = new SplittableRandom(seed);
        int columns = random.nextInt(4, 40);
        RandomProblem problem = new RandomProblem(new ArrayList<>(), new ArrayList<>(), columns);
        double unit = Math.pow(10, random.nextInt(-3, 2));
        double density = random.nextDouble(0.1, 0.7);
        for (int row = 0, rows = random.nextInt(2 * columns, 200); row < rows; row++) {
            double[] entries = new double[columns];
            boolean empty = random.nextInt(10) == 0;
            boolean signed = seed % 3 == 0 && random.nextInt(8) == 0;
            for (int j = 2; j < columns && !empty; j++) {
                entries[j] = random.nextDouble() < density ? (float) (unit * random.nextDouble(signed ? -1 : 0, 1)) : 0;
            }
            entries[1] = entries[2];
            problem.matrix.add(entries);
            for (int k = random.nextInt(4); k > 0; k--) {
                // An empty row under an underdose term would add a constant that hides the gap.
                int side = !empty && random.nextInt(3) == 0 ? -1 : 1;
                problem.terms.add(new Term(
                        row,
                        side,
                        random.nextDouble(10, 70),
                        Math.pow(10, decades * random.nextDouble(-0.5, 0.5)),
                        powers[random.nextInt(powers.length)]));
            }
        }
        return problem;
    }

    /** Has the shape of a plan: neighbouring rows see neighbouring beamlets of three beams, and the middle is a target. */
    static RandomProblem banded(long seed, int rows, int columns) {
        SplittableRandom random = new SplittableRandom(seed);
        RandomProblem problem = new RandomProblem(new ArrayList<>(), new ArrayList<>(), columns);
        int perBeam = columns / 3;
        for (int row = 0; row < rows; row++) {
            double[] entries = new double[columns];
            for (int beam = 0; beam < 3; beam++) {
                double centre = (double) row * (beam + 1) % rows / rows * perBeam;
                for (int j = Math.max(0, (int) centre - 12); j < Math.min(perBeam, centre + 12); j++) {
                    entries[beam * perBeam + j] =
                            (float) (random.nextDouble(0.9, 1) / (1 + (j - centre) * (j - centre)));
                }
            }
            problem.matrix.add(entries);
            boolean target = Math.abs(row - rows / 2) < rows / 4;
            problem.terms.add(new Term(row, 1, target ? 72 : 20, 1, 2));
            if (target) {
                problem.terms.add(new Term(row, -1, 70, 10, 2));
            }
        }
        return problem;
    }

    /** Picks an x, and adds for each beamlet a term that makes x meet the conditions for an optimum. */
    Planted plant(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double level = 50
                / matrix.stream()
                        .mapToDouble(row -> Arrays.stream(row).sum())
                        .average()
                        .orElseThrow();
        double[] x = new double[columns];
        Arrays.setAll(x, j -> j == 1 || random.nextInt(3) == 0 ? 0 : random.nextDouble(3 * level));
        double[] gradient = gradient(x);
        RandomProblem planted = new RandomProblem(new ArrayList<>(matrix), new ArrayList<>(terms), columns);
        for (int j = 2; j < columns; j++) {
            if (gradient[j] < 0 || (gradient[j] > 0 && x[j] > 0)) {
                double[] row = new double[columns];
                row[j] = 1;
                row[1] = row[2];
                int side = gradient[j] < 0 ? 1 : -1;
                planted.terms.add(new Term(
                        planted.matrix.size(), side, x[j] - side * level, Math.abs(gradient[j]) / (2 * level), 2));
                planted.matrix.add(row);
            }
        }
        return new Planted(planted, planted.objective(x));
    }

    double objective(double[] x) {
        return terms.stream()
                .mapToDouble(term -> term.weight * Math.pow(excess(term, x), term.power))
                .sum();
    }

    double[] gradient(double[] x) {
        double[] gradient = new double[columns];
        for (Term term : terms) {
            double excess = excess(term, x);
            for (int j = 0; j < columns && excess > 0; j++) {
                gradient[j] += term.side
                        * term.weight
                        * term.power
                        * Math.pow(excess, term.power - 1)
                        * matrix.get(term.row)[j];
            }
        }
        return gradient;
    }

    private double excess(Term term, double[] x) {
        double dose = IntStream.range(0, columns)
                .mapToDouble(j -> matrix.get(term.row)[j] * x[j])
                .sum();
        return Math.max(0, term.side * (dose - term.threshold));
    }

    FluenceProblem problem() {
        return FluenceProblem.of(InfluenceMatrix.exact(sparse(matrix, columns)), penaltyTerms());
    }

    FluenceProblem rounded() {
        return FluenceProblem.of(InfluenceMatrix.of(sparse(matrix, columns)), penaltyTerms());
    }

    PenaltyTerms penaltyTerms() {
        byte[] side = new byte[terms.size()];
        for (int k = 0; k < side.length; k++) {
            side[k] = (byte) terms.get(k).side;
        }
        return new PenaltyTerms(
                terms.stream().mapToInt(Term::row).toArray(),
                side,
                terms.stream().mapToDouble(Term::threshold).toArray(),
                terms.stream().mapToDouble(Term::weight).toArray(),
                terms.stream().mapToDouble(Term::power).toArray());
    }

    static SparseRows sparse(List<double[]> rows, int columns) {
        int[] start = new int[rows.size() + 1];
        int size = (int) rows.stream()
                .flatMapToDouble(Arrays::stream)
                .filter(value -> value != 0)
                .count();
        SparseRows sparse = new SparseRows(columns, start, new int[size], new float[size]);
        for (int i = 0; i < rows.size(); i++) {
            start[i + 1] = start[i];
            for (int j = 0; j < columns; j++) {
                if (rows.get(i)[j] != 0) {
                    sparse.column()[start[i + 1]] = j;
                    sparse.value()[start[i + 1]++] = (float) rows.get(i)[j];
                }
            }
        }
        return sparse;
    }
}

package org.beamwright.core.search;

import java.util.List;
import java.util.stream.IntStream;

/** Fits the kernel's parameters by maximum likelihood, stepping one at a time through fixed levels from where the last fit ended. */
final class KrigingFit {
    private static final int DECAY = 0;
    private static final int NUGGET = 1;
    private static final int SHARPNESS = 2;
    private static final int OPPOSED = 3;
    private static final double[] OPPOSED_SHARES = {0, 0.4, 0.7, 0.85, 0.95};
    private static final int[] LOWEST = {-7, -13, 0, 0};
    private static final int[] HIGHEST = {7, -1, 9, OPPOSED_SHARES.length - 1};
    private static final int[] SMOOTH = {-2, -5, 4, 2};
    private static final int[] ROUGH = {-2, -3, 7, 2};
    /** A weak prior around the first levels, without which a handful of samples gives absurd confidence. */
    private static final double PRIOR_WEIGHT = 0.08;

    private final SearchSpace space;
    private final SurfaceSettings settings;
    private final int[] first;
    private int[] levels;

    KrigingFit(SearchSpace space, SurfaceSettings settings) {
        this(space, settings, SMOOTH);
    }

    private KrigingFit(SearchSpace space, SurfaceSettings settings, int[] first) {
        this.space = space;
        this.settings = settings;
        this.first = first;
        levels = first;
    }

    /** For the difference between two resolutions, which changes within a few degrees as beamlets cross edges. */
    static KrigingFit ofDifferences(SearchSpace space) {
        return new KrigingFit(space, SurfaceSettings.defaults(), ROUGH);
    }

    /** Returns the likeliest model of these samples. */
    Kriging fit(List<int[]> samples, double[] values) {
        Kriging best = model(levels, samples, values);
        double bestScore = score(best, levels);
        int parameters = settings.kernel() == SurfaceSettings.Kernel.DIRECTIONS ? levels.length : SHARPNESS;
        for (int parameter = settings.c() > 0 ? NUGGET : DECAY; parameter < parameters; parameter++) {
            int from = levels[parameter];
            for (int step = -1; step <= 1 && levels[parameter] == from; step += 2) {
                for (int level = from + step;
                        level >= LOWEST[parameter] && level <= HIGHEST[parameter];
                        level += step) {
                    int[] trial = levels.clone();
                    trial[parameter] = level;
                    Kriging model = model(trial, samples, values);
                    if (!(score(model, trial) > bestScore)) {
                        break;
                    }
                    best = model;
                    bestScore = score(model, trial);
                    levels = trial;
                }
            }
        }
        return best;
    }

    private double score(Kriging model, int[] trial) {
        int squaredSteps = IntStream.range(0, trial.length)
                .map(p -> (trial[p] - first[p]) * (trial[p] - first[p]))
                .sum();
        return model.logLikelihood() - PRIOR_WEIGHT * squaredSteps;
    }

    private Kriging model(int[] trial, List<int[]> samples, double[] values) {
        boolean line = settings.kernel() == SurfaceSettings.Kernel.DISSERTATION;
        Metric metric = line
                ? new LineMetric(space)
                : new DirectionMetric(space, trial[SHARPNESS], OPPOSED_SHARES[trial[OPPOSED]]);
        double c = settings.c() > 0 ? settings.c() : Math.scalb(line ? 128.0 : 1.0, trial[DECAY]) / space.free();
        Kriging model = new Kriging(metric, c, Math.scalb(1.0, 2 * trial[NUGGET]));
        samples.forEach(model::add);
        model.condition(values);
        return model;
    }
}

package org.beamwright.core.search;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Expected improvement at a fine resolution, where samples are dear. The surface of a coarse survey gives the trend, and
 * a second model learns how the fine values differ from it, so few samples correct what coarse beamlets get wrong.
 */
final class Refinement implements Strategy {
    private static final double REFIT_GROWTH = 1.15;
    private static final int LEADERS = 10;

    private final SearchSpace space;
    private final SplittableRandom random;
    private final List<Choice> surveyed;
    private final Kriging coarse;
    private final Map<Choice, Double> trends = new HashMap<>();
    private final KrigingFit fit;
    private @Nullable Kriging differences;
    private int fittedAt;

    Refinement(SearchSpace space, History survey, SplittableRandom random) {
        this.space = space;
        this.random = random;
        surveyed = survey.ranking();
        KrigingFit coarseFit = new KrigingFit(space, SurfaceSettings.defaults());
        coarse = coarseFit.fit(survey.samples(survey.told()), survey.excesses());
        fit = KrigingFit.ofDifferences(space);
    }

    @Override
    public Optional<Choice> propose(History history) {
        if (history.told() < 2) {
            return surveyed.stream()
                    .filter(choice -> !history.isProposed(choice))
                    .findFirst();
        }
        Kriging model = update(history);
        Map<Choice, Double> scores = new LinkedHashMap<>();
        ToDoubleFunction<Choice> acquisitionValue = choice -> history.isProposed(choice)
                ? Double.NEGATIVE_INFINITY
                : scores.computeIfAbsent(choice, unscored -> improvement(model, choice));
        surveyed.stream()
                .filter(choice -> !history.isProposed(choice))
                .forEach(choice -> scores.put(choice, improvement(model, choice)));
        List<Choice> ranking = history.ranking();
        Choice leader = ranking.get(random.nextInt(Math.min(LEADERS, ranking.size())));
        for (Choice start : List.of(ranking.get(0), leader, worthiest(scores).orElse(leader))) {
            HillClimb.from(start, acquisitionValue, space, random);
        }
        return worthiest(scores);
    }

    private static Optional<Choice> worthiest(Map<Choice, Double> scores) {
        return scores.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
    }

    /** The best excess so far is 0. */
    private double improvement(Kriging model, Choice choice) {
        Kriging.Prediction difference = model.predict(choice.toArray());
        double variance = difference.error() * difference.error() + model.roughness() * model.roughness();
        return Acquisition.expectedImprovement(-trend(choice) - difference.mean(), Math.sqrt(variance));
    }

    private double trend(Choice choice) {
        return trends.computeIfAbsent(
                choice, unknown -> coarse.predict(choice.toArray()).mean());
    }

    private Kriging update(History history) {
        double[] values = history.excesses();
        Arrays.setAll(values, n -> values[n] - trend(history.proposal(n)));
        if (differences == null || values.length >= REFIT_GROWTH * fittedAt) {
            differences = fit.fit(history.samples(values.length), values);
            fittedAt = values.length;
        }
        history.samples(history.proposed())
                .subList(differences.samples(), history.proposed())
                .forEach(differences::add);
        differences.condition(values);
        return differences;
    }
}

package org.beamwright.core.search;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;

/** The value of sampling a set, and the best new set offered so far. The value never rises with the mean or falls with the error. */
final class Acquisition {
    private final Kriging model;
    private final ToDoubleFunction<Kriging.Prediction> acquisitionValue;
    private final Predicate<Choice> taken;
    private final Map<Choice, Double> scores = new HashMap<>();
    private @Nullable Choice best;
    private double bestScore = Double.NEGATIVE_INFINITY;

    private Acquisition(Kriging model, ToDoubleFunction<Kriging.Prediction> acquisitionValue, Predicate<Choice> taken) {
        this.model = model;
        this.acquisitionValue = acquisitionValue;
        this.taken = taken;
    }

    static Acquisition improvement(Kriging model, double toBeat, Predicate<Choice> taken) {
        double roughness = model.roughness();
        return new Acquisition(
                model,
                p -> expectedImprovement(toBeat - p.mean(), Math.sqrt(p.error() * p.error() + roughness * roughness)),
                taken);
    }

    static Acquisition uncertainty(Kriging model, Predicate<Choice> taken) {
        return new Acquisition(model, Kriging.Prediction::error, taken);
    }

    static double expectedImprovement(double gain, double error) {
        double u = gain / error;
        if (!(Math.abs(u) < 30)) {
            return Math.max(0, gain);
        }
        return error * (u * Erf.erfc(-u / Math.sqrt(2)) / 2 + FastMath.exp(-u * u / 2) / Math.sqrt(2 * Math.PI));
    }

    /** Returns the set's value, which is below any other's if it has been sampled. */
    double offer(Choice choice) {
        return scores.computeIfAbsent(
                choice,
                unscored ->
                        taken.test(choice) ? Double.NEGATIVE_INFINITY : offer(choice, model.predict(choice.toArray())));
    }

    /** Offers the box's centre, and returns at least the value of every set in the box. */
    double bound(Box box) {
        int[] centre = box.centre();
        if (box.isPoint()) {
            return offer(Choice.of(centre));
        }
        Kriging.Prediction prediction = model.predict(centre);
        if (IntStream.range(1, centre.length).allMatch(slot -> centre[slot - 1] < centre[slot])
                && !taken.test(Choice.of(centre))) {
            scores.computeIfAbsent(Choice.of(centre), choice -> offer(choice, prediction));
        }
        return acquisitionValue.applyAsDouble(model.bound(prediction, centre, box.members()));
    }

    Optional<Choice> best() {
        return Optional.ofNullable(best);
    }

    double bestScore() {
        return bestScore;
    }

    private double offer(Choice choice, Kriging.Prediction prediction) {
        double score = acquisitionValue.applyAsDouble(prediction);
        if (score > bestScore) {
            bestScore = score;
            best = choice;
        }
        return score;
    }
}

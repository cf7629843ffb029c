package org.beamwright.core.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Samples where a kriging model expects most improvement, then where it is least sure, then stops (Aleman 2007, 3.6). */
final class ResponseSurface implements Strategy {
    private static final double REFIT_GROWTH = 1.15;
    /** A model of fewer samples for each searched beam cannot be trusted to say that nothing is left. */
    private static final int SAMPLES_BEFORE_STOP = 15;
    /** Beyond this many samples, boxes cost so much that their cap shrinks. */
    private static final double CHEAP_SAMPLES = 100;

    private static final int CLIMBS_FROM_LEADERS = 10;

    private final SearchSpace space;
    private final SurfaceSettings settings;
    private final SplittableRandom random;
    private final KrigingFit fit;
    private final List<int[]> samples = new ArrayList<>();
    private @Nullable Kriging model;
    private int fittedAt;

    ResponseSurface(SearchSpace space, SurfaceSettings settings, SplittableRandom random) {
        this.space = space;
        this.settings = settings;
        this.random = random;
        fit = new KrigingFit(space, settings);
    }

    @Override
    public Optional<Choice> propose(History history) {
        if (history.proposed() < settings.startPoints() || history.proposed() >= space.size()) {
            return new RandomSampling(space, random).propose(history);
        }
        if (history.told() < 2) {
            return Optional.empty();
        }
        Kriging current = update(history);
        Acquisition improvement =
                maximise(Acquisition.improvement(current, toBeat(current, history), history::isProposed), history);
        if (improvement.bestScore() > settings.improvementThreshold()) {
            return improvement.best();
        }
        Acquisition uncertainty = maximise(Acquisition.uncertainty(current, history::isProposed), history);
        boolean unsure = uncertainty.bestScore() > settings.uncertaintyThreshold()
                || history.told() < SAMPLES_BEFORE_STOP * space.free();
        return unsure ? uncertainty.best() : Optional.empty();
    }

    private Kriging update(History history) {
        for (int n = samples.size(); n < history.proposed(); n++) {
            samples.add(history.proposal(n).toArray());
        }
        double[] values = history.excesses();
        if (model == null || values.length >= REFIT_GROWTH * fittedAt) {
            model = fit.fit(samples.subList(0, values.length), values);
            fittedAt = values.length;
        }
        samples.subList(model.samples(), samples.size()).forEach(model::add);
        model.condition(values);
        return model;
    }

    private double toBeat(Kriging current, History history) {
        return samples.subList(history.told(), samples.size()).stream()
                .mapToDouble(pending -> current.predict(pending).mean())
                .reduce(0, Math::min);
    }

    private Acquisition maximise(Acquisition acquisition, History history) {
        double dearness = Math.max(1, samples.size() / CHEAP_SAMPLES);
        int maxBoxes = (int) (settings.maxBoxes() / (dearness * dearness));
        if (maxBoxes > 0
                && BranchAndBound.maximise(
                        acquisition,
                        space,
                        BranchAndBound.initialRegions(space, settings.regions(), samples),
                        maxBoxes)) {
            return acquisition;
        }
        List<Choice> ranking = history.ranking();
        Choice leader = ranking.get(random.nextInt(Math.min(CLIMBS_FROM_LEADERS, ranking.size())));
        Choice other = acquisition.best().orElse(ranking.get(random.nextInt(ranking.size())));
        for (Choice start : List.of(ranking.get(0), leader, other)) {
            HillClimb.from(start, acquisition::offer, space, random);
        }
        if (acquisition.best().isEmpty()) {
            new RandomSampling(space, random).propose(history).ifPresent(acquisition::offer);
        }
        return acquisition;
    }
}

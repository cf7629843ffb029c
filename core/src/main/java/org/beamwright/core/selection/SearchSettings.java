package org.beamwright.core.selection;

import java.util.List;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.search.Range;

/**
 * How a plan's beams are chosen.
 *
 * @param beams how many in all, the fixed ones included
 * @param budget the most beam sets evaluated; 0 leaves it to the method
 * @param timeLimitSeconds when to stop proposing sets; 0 for no limit. A limit makes the result depend on the machine
 */
public record SearchSettings(
        SearchMethod method,
        int beams,
        List<Beam> fixed,
        int budget,
        long seed,
        double timeLimitSeconds,
        CandidateSettings candidates,
        Tuning tuning) {
    public static final int DEFAULT_BEAMS = 5;
    public static final int MAX_BEAMS = 36;
    public static final int MAX_BUDGET = 100_000;

    public SearchSettings {
        fixed = List.copyOf(fixed);
        Range.require("--beams", beams, 1, MAX_BEAMS);
        Range.require("--budget", budget, 0, MAX_BUDGET);
        Range.require("--time-limit", timeLimitSeconds, 0, 1e7);
        if (fixed.size() > beams) {
            throw new InputException("--angles fixes " + fixed.size() + " beams, more than --beams " + beams
                    + "; raise --beams or leave it out");
        }
    }

    public static SearchSettings defaults() {
        return of(SearchMethod.AUTO, DEFAULT_BEAMS);
    }

    /** Returns a method's own defaults. */
    public static SearchSettings of(SearchMethod method, int beams) {
        CandidateSettings candidates = CandidateSettings.coplanar(
                switch (method) {
                    case AUTO -> 2;
                    case EXACT -> 30;
                    default -> 5;
                });
        return new SearchSettings(method, beams, List.of(), 0, 1, 0, candidates, Tuning.of(method));
    }

    /** Returns the settings that use these beams and search for none. */
    public static SearchSettings ofFixed(List<Beam> beams) {
        return of(SearchMethod.AUTO, beams.size()).withFixed(beams);
    }

    public SearchSettings withFixed(List<Beam> others) {
        return new SearchSettings(method, beams, others, budget, seed, timeLimitSeconds, candidates, tuning);
    }

    public SearchSettings withBudget(int evaluations) {
        return new SearchSettings(method, beams, fixed, evaluations, seed, timeLimitSeconds, candidates, tuning);
    }

    public SearchSettings withSeed(long other) {
        return new SearchSettings(method, beams, fixed, budget, other, timeLimitSeconds, candidates, tuning);
    }

    public SearchSettings withCandidates(CandidateSettings others) {
        return new SearchSettings(method, beams, fixed, budget, seed, timeLimitSeconds, others, tuning);
    }
}

package org.beamwright.core.selection;

import java.util.List;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/** Chooses a plan's beams. */
public final class BeamSelector {
    private BeamSelector() {}

    public static void check(PlanningCase planningCase, SearchSettings settings, double beamletMm) {
        if (settings.fixed().size() != settings.beams() && !settings.fixed().isEmpty()) {
            throw new InputException("give every beam in --angles, or none");
        }
    }

    public static SearchOutcome select(
            PlanningCase planningCase, SearchSettings settings, double beamletMm, Workers workers, Progress progress) {
        boolean fixed = !settings.fixed().isEmpty();
        List<Beam> beams = fixed
                ? settings.fixed()
                : IntStream.range(0, settings.beams())
                        .mapToObj(n -> Beam.coplanar(360.0 * n / settings.beams()))
                        .toList();
        return new SearchOutcome(fixed ? "fixed" : "equispaced", beams, 0, List.of(), null, null, false, List.of());
    }
}

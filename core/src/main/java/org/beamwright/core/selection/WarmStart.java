package org.beamwright.core.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.dose.BeamletGrid;
import org.beamwright.core.dose.FluenceMap;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.geometry.BeamFrame;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.search.Directions;

/** Carries fluence from one beam set over to another, which may have other beams and other beamlets. */
final class WarmStart {
    /** Beams within about 30 degrees of one axis, either way, see the patient alike enough to share a map. */
    private static final double ALIKE_COSINE = 0.85;

    private WarmStart() {}

    /** Returns the monitor units of every beamlet of these beams. */
    static double[] carry(
            PlanningCase planningCase, List<BeamFluence> known, List<Beam> beams, List<BeamletGrid> grids) {
        // A beam that has gone hands its dose on to one that is new, so that the total stays about the same.
        List<BeamFluence> gone = new ArrayList<>(known.stream()
                .filter(fluence -> !beams.contains(fluence.beam()))
                .toList());
        DoubleStream.Builder x = DoubleStream.builder();
        for (int b = 0; b < beams.size(); b++) {
            Beam beam = beams.get(b);
            Optional<BeamFluence> donor = known.stream()
                    .filter(fluence -> fluence.beam().equals(beam))
                    .findFirst();
            if (donor.isEmpty()) {
                donor = gone.stream().max(Comparator.comparingDouble(fluence -> alikeness(beam, fluence.beam())));
                donor.ifPresent(gone::remove);
            }
            BeamletGrid grid = grids.get(b);
            Arrays.stream(donor.map(from -> resample(planningCase, from, beam, grid))
                            .orElseGet(() -> new double[grid.count()]))
                    .forEach(x);
        }
        return x.build().toArray();
    }

    private static double alikeness(Beam one, Beam other) {
        return Math.abs(Directions.of(one).dot(Directions.of(other)));
    }

    private static double[] resample(PlanningCase planningCase, BeamFluence from, Beam beam, BeamletGrid grid) {
        double[] mu = new double[grid.count()];
        FluenceMap map = from.map();
        if (alikeness(beam, from.beam()) < ALIKE_COSINE) {
            Arrays.fill(
                    mu,
                    IntStream.range(0, map.mu().length)
                            .mapToDouble(cell -> map.mu()[cell])
                            .filter(open -> open > 0)
                            .average()
                            .orElse(0));
            return mu;
        }
        BeamFrame frame = planningCase.frame(beam);
        BeamFrame donor = planningCase.frame(from.beam());
        for (int beamlet = 0; beamlet < mu.length; beamlet++) {
            int column = grid.firstColumn() + grid.cells()[beamlet] % grid.columns();
            int row = grid.firstRow() + grid.cells()[beamlet] / grid.columns();
            Vec3 offsetMm = frame.xAxis()
                    .times((column + 0.5) * grid.sizeMm())
                    .plus(frame.yAxis().times((row + 0.5) * grid.sizeMm()));
            mu[beamlet] = map.mu()[
                    cell(map.yEdgesMm(), offsetMm.dot(donor.yAxis())) * map.columns()
                            + cell(map.xEdgesMm(), offsetMm.dot(donor.xAxis()))];
        }
        return mu;
    }

    /** Returns the interval that holds the position, or the nearest. */
    private static int cell(double[] edgesMm, double atMm) {
        int above = Math.abs(Arrays.binarySearch(edgesMm, atMm) + 1);
        return Math.max(0, Math.min(edgesMm.length - 2, above - 1));
    }
}

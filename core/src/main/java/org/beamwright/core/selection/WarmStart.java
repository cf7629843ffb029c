package org.beamwright.core.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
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
        if (alikeness(beam, from.beam()) < ALIKE_COSINE) {
            double[] mu = new double[grid.count()];
            Arrays.fill(mu, meanOpenMu(from.map()));
            return mu;
        }
        return seenFrom(planningCase.frame(beam), grid, planningCase.frame(from.beam()), from.map());
    }

    /** A method of its own, since Java takes over a second to compile this loop together with the frames' sines. */
    private static double[] seenFrom(BeamFrame frame, BeamletGrid grid, BeamFrame donor, FluenceMap map) {
        double[] mu = new double[grid.count()];
        for (int beamlet = 0; beamlet < mu.length; beamlet++) {
            mu[beamlet] = muAt(map, donor, centreMm(frame, grid, beamlet));
        }
        return mu;
    }

    private static double meanOpenMu(FluenceMap map) {
        double sum = 0;
        int open = 0;
        for (float mu : map.mu()) {
            sum += mu;
            open += mu > 0 ? 1 : 0;
        }
        return sum / Math.max(1, open);
    }

    private static Vec3 centreMm(BeamFrame frame, BeamletGrid grid, int beamlet) {
        int column = grid.firstColumn() + grid.cells()[beamlet] % grid.columns();
        int row = grid.firstRow() + grid.cells()[beamlet] / grid.columns();
        return frame.xAxis()
                .times((column + 0.5) * grid.sizeMm())
                .plus(frame.yAxis().times((row + 0.5) * grid.sizeMm()));
    }

    private static double muAt(FluenceMap map, BeamFrame frame, Vec3 offsetMm) {
        return map.mu()[
                cell(map.yEdgesMm(), offsetMm.dot(frame.yAxis())) * map.columns()
                        + cell(map.xEdgesMm(), offsetMm.dot(frame.xAxis()))];
    }

    /** Returns the beamlet's column or row that holds the position, or the nearest. */
    private static int cell(double[] edgesMm, double atMm) {
        return Math.max(0, Math.min(edgesMm.length - 2, (int) ((atMm - edgesMm[0]) / (edgesMm[1] - edgesMm[0]))));
    }
}

package org.beamwright.core.selection;

import org.beamwright.core.search.AnnealingSettings;
import org.beamwright.core.search.Neighbourhood;
import org.beamwright.core.search.Range;
import org.beamwright.core.search.SurfaceSettings;

/**
 * How the searches work.
 *
 * @param beamletMm the beamlet size at which sets are ranked, unless the final plan's is larger
 * @param voxelsPerStructure the most voxels sampled from a target while ranking; 0 for the final plan's
 * @param window how many sets are evaluated at once. It changes the result; the number of workers does not
 * @param starts how many times Add/Drop and annealing start, from rotations of the equispaced set
 */
public record Tuning(
        double beamletMm,
        int voxelsPerStructure,
        int window,
        SurfaceSettings surface,
        Neighbourhood neighbourhood,
        int starts,
        AnnealingSettings annealing) {
    public Tuning {
        Range.require("--search-beamlet", beamletMm, 2, 50);
        Range.require("--search-voxels", voxelsPerStructure, 0, 10_000_000);
        Range.require("--window", window, 1, 256);
        Range.require("--starts", starts, 1, 1000);
    }

    public static Tuning of(SearchMethod method) {
        Neighbourhood neighbourhood =
                method == SearchMethod.ANNEALING ? Neighbourhood.ANNEALING : Neighbourhood.ADD_DROP;
        return new Tuning(
                10,
                2000,
                method == SearchMethod.AUTO ? AutoSearch.WINDOW : 4,
                SurfaceSettings.defaults(),
                neighbourhood,
                5,
                AnnealingSettings.defaults());
    }
}

package org.beamwright.formats.anatomy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;

/** Moves an image to other cells, each of which gets the exact mean of the pixels under it. Beyond the image is 0. */
@Internal
public final class AreaMeans {
    private AreaMeans() {}

    /** The share of a target cell that one source pixel covers, along one axis. */
    private record Overlap(int pixel, int cell, float share) {}

    public static float[] of(float[] image, Grid from, Grid to) {
        Vec3 offsetMm = Box.of(from).lowMm().minus(Box.of(to).lowMm());
        List<Overlap> alongX = overlaps(
                offsetMm.x(), from.spacingMm().x(), from.nx(), to.spacingMm().x(), to.nx());
        List<Overlap> alongY = overlaps(
                offsetMm.y(), from.spacingMm().y(), from.ny(), to.spacingMm().y(), to.ny());
        int width = from.nx();
        float[] cells = new float[to.nx() * to.ny()];
        float[] row = new float[width];
        for (int n = 0; n < alongY.size(); n++) {
            Overlap y = alongY.get(n);
            for (int i = 0; i < width; i++) {
                row[i] += y.share * image[y.pixel * width + i];
            }
            if (n + 1 == alongY.size() || alongY.get(n + 1).cell != y.cell) {
                for (Overlap x : alongX) {
                    cells[y.cell * to.nx() + x.cell] += x.share * row[x.pixel];
                }
                Arrays.fill(row, 0);
            }
        }
        return cells;
    }

    private static List<Overlap> overlaps(double offsetMm, double pixelMm, int pixels, double cellMm, int cells) {
        List<Overlap> overlaps = new ArrayList<>();
        for (int pixel = 0; pixel < pixels; pixel++) {
            double from = (offsetMm + pixel * pixelMm) / cellMm;
            double to = (offsetMm + (pixel + 1) * pixelMm) / cellMm;
            for (int cell = Math.max(0, (int) from); cell < Math.min(cells, to); cell++) {
                overlaps.add(new Overlap(pixel, cell, (float) (Math.min(to, cell + 1) - Math.max(from, cell))));
            }
        }
        return overlaps;
    }
}

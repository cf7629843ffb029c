package org.beamwright.formats.anatomy;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.beamwright.core.geometry.Box;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.geometry.Vec3;
import org.beamwright.core.patient.Structure;
import org.beamwright.formats.contours.MaskTracer;
import org.beamwright.formats.contours.Planes;
import org.beamwright.formats.contours.Roi;
import org.beamwright.formats.dicom.codec.Limits;

/** Outlines the patient on a CT: the thick parts that are denser than foam, with the air that they enclose. */
final class BodyFinder {
    static final String NAME = "Body";

    private static final double CELL_MM = 2;
    /** Above the foam of couches and cushions, and below the lung slabs of phantoms. */
    private static final double TISSUE_HU = -800;
    /** What is nowhere this far from air is a couch's shell, a mask or a cable. */
    private static final double CORE_DEPTH_MM = 4.5;
    /** Enough to grow the core back to a square corner. */
    private static final double REGROWTH_MM = 6;

    private static final double THIN_WALL_MM = 10;
    /** A limb that enters the scan apart from the trunk is at least this share of it. */
    private static final double LEAST_PART = 0.005;

    private final Grid layer;
    private final Grid volume;

    private BodyFinder(CtSlices ct) {
        Box box = ct.box();
        // A rim of air joins all the outside into one region.
        layer = box.widened(CELL_MM).withZ(box.lowMm().z(), box.lowMm().z()).grid(CELL_MM, box.lowMm());
        if ((double) layer.size() * Math.max(64, ct.planes().count()) > Math.min(Grid.MAX_VOXELS, Limits.heldBytes())) {
            throw ct.refusal(
                    0,
                    "its CT is too large to find the body in with this much memory; add a body contour, or raise the heap with JAVA_OPTS=-Xmx8g");
        }
        volume = new Grid(layer.nx(), layer.ny(), ct.planes().count(), layer.originMm(), layer.spacingMm());
    }

    /** Returns nothing if the CT shows only air. What the accessories outline is left out. */
    static Optional<Roi> find(CtSlices ct, List<Roi> accessories) {
        return new BodyFinder(ct).outline(ct, accessories);
    }

    private float[] tissueShares(CtSlices ct, int slice, List<Roi> accessories) {
        float[] pixels = ct.hounsfield(slice);
        for (int n = 0; n < pixels.length; n++) {
            pixels[n] = pixels[n] > TISSUE_HU ? 1 : 0;
        }
        float[] shares = AreaMeans.of(pixels, ct.pixels(slice), layer);
        Vec3 originMm =
                new Vec3(layer.originMm().x(), layer.originMm().y(), ct.planes().zMm()[slice]);
        Grid plane = new Grid(layer.nx(), layer.ny(), 1, originMm, new Vec3(CELL_MM, CELL_MM, Planes.SAME_MM));
        for (Roi accessory : accessories) {
            Structure filled = accessory.on(plane);
            for (int n = 0; n < filled.voxels().length; n++) {
                shares[filled.voxels()[n]] -= filled.occupancy()[n];
            }
        }
        return shares;
    }

    private Optional<Roi> outline(CtSlices ct, List<Roi> accessories) {
        BitSet tissue = new BitSet(volume.size());
        ct.forEachSlice(k -> tissueShares(ct, k, accessories), (shares, k) -> {
            for (int cell = 0; cell < shares.length; cell++) {
                if (shares[cell] > 0.499) {
                    tissue.set(k * shares.length + cell);
                }
            }
        });
        Couch couch = new Couch(volume, ct.position());
        couch.clearTable(tissue);
        BitSet core = new BitSet(volume.size());
        for (int k = 0; k < volume.nz(); k++) {
            int first = k * layer.size();
            not(near(not(slice(tissue, k)), CORE_DEPTH_MM)).stream().forEach(cell -> core.set(first + cell));
        }
        BitSet patient = patientParts(core, couch);
        List<Roi.Slab> slabs = new ArrayList<>();
        for (int k = 0; k < volume.nz(); k++) {
            List<double[]> polygons = MaskTracer.trace(layer, body(slice(patient, k), slice(tissue, k)));
            if (!polygons.isEmpty()) {
                slabs.add(new Roi.Slab(ct.planes().lowMm(k), ct.planes().highMm(k), polygons));
            }
        }
        return slabs.isEmpty() ? Optional.empty() : Optional.of(new Roi(NAME, "EXTERNAL", slabs));
    }

    private BitSet patientParts(BitSet core, Couch couch) {
        BitSet largest = new BitSet();
        int[] largestSize = {0};
        Regions.forEach(volume, core, part -> {
            if (part.cardinality() > largestSize[0]) {
                largestSize[0] = part.cardinality();
                largest.clear();
                largest.or(part);
            }
        });
        IntSummaryStatistics levels = largest.stream().map(couch::level).summaryStatistics();
        core.andNot(largest);
        Regions.forEach(volume, core, part -> {
            if (part.cardinality() >= LEAST_PART * largestSize[0]
                    && !couch.isSupport(part.stream().map(couch::level).summaryStatistics(), levels)) {
                largest.or(part);
            }
        });
        return largest;
    }

    private BitSet body(BitSet core, BitSet tissue) {
        BitSet body = near(core, REGROWTH_MM);
        body.and(tissue);
        // A chest wall too thin for the core must not let the lung out. A couch's foam is lined mostly by its own
        // shell.
        BitSet leaked = new BitSet();
        BitSet filled = Regions.filled(layer, body);
        Regions.forEach(layer, not(tissue), air -> {
            if (!air.get(0) && !air.intersects(filled) && linedShare(air, body) > 0.6) {
                leaked.or(air);
            }
        });
        if (leaked.isEmpty()) {
            return filled;
        }
        BitSet wall = near(leaked, THIN_WALL_MM);
        wall.and(tissue);
        filled.or(wall);
        filled.or(leaked);
        return Regions.filled(layer, filled);
    }

    private double linedShare(BitSet air, BitSet lining) {
        return air.stream()
                .flatMap(cell -> IntStream.of(cell - 1, cell + 1, cell - layer.nx(), cell + layer.nx()))
                .filter(cell -> !air.get(cell))
                .map(cell -> lining.get(cell) ? 1 : 0)
                .average()
                .orElse(0);
    }

    /** Returns the cells within a distance of the mask, by widening each of its runs. */
    private BitSet near(BitSet mask, double distanceMm) {
        BitSet near = new BitSet(layer.size());
        double radius = distanceMm / CELL_MM;
        for (int from = mask.nextSetBit(0), to; from >= 0; from = mask.nextSetBit(to)) {
            int j = layer.j(from);
            to = Math.min(mask.nextClearBit(from), (j + 1) * layer.nx());
            for (int row = Math.max(0, j - (int) radius); row <= Math.min(layer.ny() - 1, j + (int) radius); row++) {
                int reach = (int) Math.sqrt(radius * radius - (row - j) * (row - j));
                int first = row * layer.nx();
                near.set(
                        first + Math.max(0, layer.i(from) - reach),
                        first + Math.min(layer.nx(), layer.i(to - 1) + 1 + reach));
            }
        }
        return near;
    }

    private BitSet not(BitSet mask) {
        BitSet others = (BitSet) mask.clone();
        others.flip(0, layer.size());
        return others;
    }

    private BitSet slice(BitSet mask, int k) {
        return mask.get(k * layer.size(), (k + 1) * layer.size());
    }
}

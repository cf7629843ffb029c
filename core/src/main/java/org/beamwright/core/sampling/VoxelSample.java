package org.beamwright.core.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;
import org.beamwright.core.geometry.Grid;
import org.beamwright.core.patient.Structure;
import org.beamwright.core.protocol.Criterion;
import org.beamwright.core.protocol.Role;
import org.beamwright.core.protocol.StructureGoals;

/**
 * The voxels that become a problem's rows. Neighbouring rows see the same beamlets. A large structure gives one voxel from each run of
 * its voxels in Morton order, which spreads its sample evenly.
 */
@Internal
public final class VoxelSample {
    public static final int NO_ROW = -1;

    /** In an automatic plan, criteria are checked on every voxel between rounds, so the rows can be a sample. */
    private static final int AUTOMATIC_TARGET_ROWS = 40_000;

    private static final int AUTOMATIC_ROWS = 16_000;

    /** Dose falls steeply this close to a target, so tissue there is sampled on its own. */
    private static final double NEAR_TARGET_MM = 12;

    /** In a final plan no row stands for more than this, or one beamlet could pass between the rows. */
    private static final double WIDEST_CC = 0.25;

    private final Anatomy anatomy;
    private final int[] voxels;
    private final double[] standsFor;
    /** For each voxel of the grid, the row of its run; -1 for none. */
    private final int[] standIn;

    private final List<Region> whole;

    /** The rows that follow the voxels', each the mean of a region: whole structures, then organs less the targets. */
    private final List<Region> means = new ArrayList<>();

    private final int[] meanRows;
    private final int[] sparedRows;

    public VoxelSample(Anatomy anatomy, int voxelsPerStructure) {
        this(anatomy, voxelsPerStructure, voxelsPerStructure);
    }

    /** Takes the most rows of a target apart. Each is 0 for as many as a final plan needs. */
    public VoxelSample(Anatomy anatomy, int voxelsPerStructure, int voxelsPerTarget) {
        this.anatomy = anatomy;
        boolean everyVoxel = voxelsPerStructure == 0 && !anatomy.protocol().isAutomatic();
        int strata = anatomy.unnamedTissue() + 2;
        int[] stratum = strata(everyVoxel);
        int[] ordered = mortonOrder(anatomy.patient().grid(), stratum);
        int[] sizes = new int[strata];
        Arrays.stream(ordered).forEach(voxel -> sizes[stratum[voxel]]++);
        Runs[] runs = new Runs[strata];
        for (int s = 0; s < strata; s++) {
            boolean isTarget = s < anatomy.unnamedTissue() && anatomy.role(s) == Role.TARGET;
            int most = everyVoxel ? sizes[s] : rowCap(s, sizes[s], isTarget ? voxelsPerTarget : voxelsPerStructure);
            runs[s] = new Runs(sizes[s], Math.min(sizes[s], most));
        }
        standIn = new int[stratum.length];
        Arrays.fill(standIn, -1);
        int[][] members = new int[strata][];
        Arrays.setAll(
                members,
                s -> Arrays.stream(ordered).filter(voxel -> stratum[voxel] == s).toArray());
        int[] sampled = Arrays.stream(ordered)
                .filter(voxel -> runs[stratum[voxel]].takesNext())
                .toArray();
        int[] order = RowClusters.order(anatomy.patient().grid(), sampled);
        voxels = Arrays.stream(order).map(n -> sampled[n]).toArray();
        int[] rows = new int[order.length];
        IntStream.range(0, order.length).forEach(row -> rows[order[row]] = row);
        int[] taken = new int[strata];
        for (int place = 0; place < sampled.length; place++) {
            int s = stratum[sampled[place]];
            for (int n = runs[s].start(taken[s]); n < runs[s].start(taken[s] + 1); n++) {
                standIn[members[s][n]] = rows[place];
            }
            taken[s]++;
        }
        standsFor = Arrays.stream(voxels)
                .mapToDouble(voxel -> runs[stratum[voxel]].length())
                .toArray();
        whole = IntStream.range(0, anatomy.goals().size())
                .mapToObj(s -> rowsOf(anatomy.structure(s)))
                .toList();
        meanRows = new int[whole.size()];
        Arrays.setAll(meanRows, s -> needsMean(anatomy.goals().get(s)) ? addMean(whole(s)) : NO_ROW);
        sparedRows = new int[whole.size()];
        Arrays.setAll(
                sparedRows,
                s -> isSpared(anatomy.goals().get(s)) ? addMean(rowsOf(anatomy.outsideTargets(s))) : NO_ROW);
    }

    private int addMean(Region region) {
        if (region.size() == 0) {
            return NO_ROW;
        }
        means.add(region);
        return rows() - 1;
    }

    public Anatomy anatomy() {
        return anatomy;
    }

    public int[] voxels() {
        return voxels;
    }

    public long bytes() {
        return 40L * voxels.length + 4L * standIn.length;
    }

    /** Returns for each row the highest dose among the structure's voxels that it stands for. */
    public double[] hottestGy(Structure structure, float[] doseGy) {
        double[] hottestGy = new double[voxels.length];
        for (int voxel : structure.voxels()) {
            if (standIn[voxel] >= 0) {
                hottestGy[standIn[voxel]] = Math.max(hottestGy[standIn[voxel]], doseGy[voxel]);
            }
        }
        return hottestGy;
    }

    /** Returns a dose on the grid in which each voxel has changed as its row has. */
    public float[] moved(float[] doseGy, double[] rowChangesGy) {
        float[] movedGy = doseGy.clone();
        for (int voxel = 0; voxel < movedGy.length; voxel++) {
            if (standIn[voxel] >= 0) {
                movedGy[voxel] = (float) Math.max(0, doseGy[voxel] + rowChangesGy[standIn[voxel]]);
            }
        }
        return movedGy;
    }

    /** Returns the rows of a whole structure, whoever owns them. */
    public Region whole(int structure) {
        return whole.get(structure);
    }

    /** Returns the rows that stand for any of a structure's voxels, each with the number of them. */
    public Region standingFor(Structure structure) {
        double[] counts = new double[voxels.length];
        for (int n = 0; n < structure.voxels().length; n++) {
            int row = standIn[structure.voxels()[n]];
            if (row >= 0) {
                counts[row] += structure.occupancy()[n];
            }
        }
        int[] rows =
                IntStream.range(0, counts.length).filter(row -> counts[row] > 0).toArray();
        return new Region(
                rows, Arrays.stream(rows).mapToDouble(row -> counts[row]).toArray());
    }

    public Region ownedBy(IntPredicate owners) {
        int[] rows = IntStream.range(0, voxels.length)
                .filter(row -> anatomy.owner(voxels[row]) != Anatomy.NOBODY && owners.test(anatomy.owner(voxels[row])))
                .toArray();
        return new Region(
                rows, Arrays.stream(rows).mapToDouble(row -> standsFor[row]).toArray());
    }

    /** The regions whose mean dose is a row; these rows follow the voxels', in this order. */
    public List<Region> means() {
        return means;
    }

    public int meanRow(int structure) {
        return meanRows[structure];
    }

    /** Returns the row of an organ's mean dose outside the targets; {@link #NO_ROW} unless the planner is to lower that. */
    public int sparedRow(int structure) {
        return sparedRows[structure];
    }

    public int rows() {
        return voxels.length + means.size();
    }

    /** Returns the value of every row, given those of the voxels' rows. */
    public double[] withMeans(IntToDoubleFunction valueOfRow) {
        return DoubleStream.concat(
                        IntStream.range(0, voxels.length).mapToDouble(valueOfRow),
                        means.stream().mapToDouble(region -> region.mean(valueOfRow)))
                .toArray();
    }

    private boolean needsMean(StructureGoals goals) {
        return isSpared(goals)
                || goals.penalties().stream().anyMatch(penalty -> penalty.kind().isMean())
                || goals.criteria().stream().anyMatch(c -> c.metric() == Criterion.Metric.MEAN && goals.adapts(c));
    }

    private boolean isSpared(StructureGoals goals) {
        return goals.role() == Role.ORGAN
                && goals.penalties().isEmpty()
                && anatomy.protocol().isAutomatic();
    }

    /** Gives each voxel to the smallest target or organ that touches it, else to near or far tissue; -1 for none. */
    private int[] strata(boolean everyVoxel) {

        int far = anatomy.unnamedTissue();
        int[] stratum = new int[anatomy.patient().grid().size()];
        List<float[]> toTargetsMm = everyVoxel
                ? List.of()
                : Arrays.stream(anatomy.targets())
                        .mapToObj(anatomy::distancesMm)
                        .toList();
        for (int voxel = 0; voxel < stratum.length; voxel++) {
            stratum[voxel] = anatomy.owner(voxel) == Anatomy.NOBODY ? -1 : far;
            for (int t = 0; t < toTargetsMm.size() && stratum[voxel] == far; t++) {
                stratum[voxel] = toTargetsMm.get(t)[voxel] <= NEAR_TARGET_MM ? far + 1 : far;
            }
        }
        IntFunction<int[]> voxelsOf = s -> anatomy.structure(s).voxels();
        List<Integer> largestFirst = IntStream.range(0, far)
                .boxed()
                .sorted(Comparator.comparingInt(s -> -voxelsOf.apply(s).length))
                .toList();
        for (int s : largestFirst) {
            boolean small = voxelsOf.apply(s).length < voxelsOf.apply(largestFirst.get(0)).length / 4;
            if (anatomy.role(s) != Role.TISSUE || small) {
                Arrays.stream(voxelsOf.apply(s)).forEach(voxel -> stratum[voxel] = s);
            }
        }
        return stratum;
    }

    private int rowCap(int stratum, int size, int voxelsPerStructure) {
        if (voxelsPerStructure == 0 && anatomy.patient().grid().voxelCc() * size > WIDEST_CC * fewestRows(stratum, 0)) {
            return (int) (anatomy.patient().grid().voxelCc() * size / WIDEST_CC);
        }
        return fewestRows(stratum, voxelsPerStructure);
    }

    private int fewestRows(int stratum, int voxelsPerStructure) {
        int cap = voxelsPerStructure == 0 ? AUTOMATIC_ROWS : voxelsPerStructure;
        if (stratum >= anatomy.unnamedTissue()) {
            return stratum == anatomy.unnamedTissue() ? 2 * cap : cap;
        }
        if (anatomy.role(stratum) == Role.TARGET) {
            return voxelsPerStructure == 0 ? AUTOMATIC_TARGET_ROWS : cap;
        }
        return (cap + 1) / 2;
    }

    /** Returns the rows whose own voxels are in a structure. */
    public Region rowsOf(Structure structure) {
        int[] place = Arrays.stream(voxels)
                .map(voxel -> Arrays.binarySearch(structure.voxels(), voxel))
                .toArray();
        int[] rows =
                IntStream.range(0, voxels.length).filter(row -> place[row] >= 0).toArray();
        return new Region(
                rows,
                Arrays.stream(rows)
                        .mapToDouble(row -> standsFor[row] * structure.occupancy()[place[row]])
                        .toArray());
    }

    private static int[] mortonOrder(Grid grid, int[] stratum) {
        IntStream.Builder ordered = IntStream.builder();
        int longest = Math.max(grid.nx(), Math.max(grid.ny(), grid.nz()));
        visit(grid, 0, 0, 0, Integer.highestOneBit(2 * longest - 1), voxel -> {
            if (stratum[voxel] >= 0) {
                ordered.add(voxel);
            }
        });
        return ordered.build().toArray();
    }

    private static void visit(Grid grid, int i, int j, int k, int side, IntConsumer action) {
        if (i >= grid.nx() || j >= grid.ny() || k >= grid.nz()) {
            return;
        }
        if (side == 1) {
            action.accept(grid.index(i, j, k));
            return;
        }
        int half = side / 2;
        for (int octant = 0; octant < 8; octant++) {
            visit(grid, i + (octant & 1) * half, j + (octant >> 1 & 1) * half, k + (octant >> 2) * half, half, action);
        }
    }

    /** Cuts a stratum into equal runs and takes one voxel of each at random, since a lattice would alias with the beamlets. */
    private static final class Runs {
        private final SplittableRandom random = new SplittableRandom(1);
        private final long size;
        private final long count;
        private long seen;
        private long run;
        private long chosen = -1;

        Runs(int size, int count) {
            this.size = size;
            this.count = count;
        }

        double length() {
            return (double) size / count;
        }

        int start(int ofRun) {
            return (int) (ofRun * size / count);
        }

        boolean takesNext() {
            if (seen == run * size / count) {
                run++;
                chosen = random.nextLong(seen, run * size / count);
            }
            return seen++ == chosen;
        }
    }
}

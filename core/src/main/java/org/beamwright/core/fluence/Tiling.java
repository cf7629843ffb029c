package org.beamwright.core.fluence;

import static org.beamwright.core.fluence.kernel.Tiles.HEIGHT;
import static org.beamwright.core.fluence.kernel.Tiles.WORDS;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.beamwright.core.InputException;
import org.beamwright.core.Parallel;
import org.beamwright.core.fluence.kernel.Panel;
import org.beamwright.core.fluence.kernel.Span;
import org.beamwright.core.fluence.kernel.Tiles;
import org.beamwright.core.fluence.kernel.Vectors;

/** Turns sparse rows into the tiles that the kernels read. */
final class Tiling {
    private static final int MAX_BLOCKS = Integer.MAX_VALUE / WORDS - 2;
    private static final int TILES_PER_PART = 64;
    private static final VarHandle EIGHT_MARKS =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Tiling() {}

    /** Returns a panel that adds up to these matrices, each of which is far smaller than the one before. */
    static Panel exact(List<SparseRows> addends, int[] order, Parallel parallel) {
        SparseRows first = addends.get(0);
        List<SparseRows> rest = new ArrayList<>(addends.subList(1, addends.size()));
        lostByRounding(first).ifPresent(lost -> rest.add(0, lost));
        return new Panel(rounded(first, order, parallel), 0, 0, rest.isEmpty() ? null : exact(rest, order, parallel));
    }

    private static Optional<SparseRows> lostByRounding(SparseRows source) {
        float[] value = source.value();
        int entries = source.start()[source.rows()];
        int lowerHalves = 0;
        for (int entry = 0; entry < entries; entry++) {
            lowerHalves |= Float.floatToRawIntBits(value[entry]);
        }
        if ((lowerHalves & ~Tiles.UPPER_HALF) == 0) {
            return Optional.empty();
        }
        SparseRows lost =
                new SparseRows(source.columns(), new int[source.start().length], new int[entries], new float[entries]);
        int count = 0;
        for (int row = 0; row < source.rows(); row++) {
            for (int entry = source.start()[row]; entry < source.start()[row + 1]; entry++) {
                float difference = value[entry] - Tiles.rounded(value[entry]);
                // A subnormal difference would never be used up.
                if (Math.abs(difference) >= Float.MIN_NORMAL && Float.isFinite(difference)) {
                    lost.column()[count] = source.column()[entry];
                    lost.value()[count++] = difference;
                }
            }
            lost.start()[row + 1] = count;
        }
        return count == 0 ? Optional.empty() : Optional.of(lost);
    }

    /** Takes the rows in the given order, and rounds their entries. */
    static Tiles rounded(SparseRows source, int[] order, Parallel parallel) {
        int tiles = Tiles.covering(source.rows());
        int parts = (tiles + TILES_PER_PART - 1) / TILES_PER_PART;
        int[][] reached = new int[tiles][];
        parallel.forEach(parts, part -> {
            byte[] seen = new byte[Vectors.padded(source.columns())];
            int[] found = new int[source.columns()];
            for (int tile = part * TILES_PER_PART; tile < Math.min(tiles, (part + 1) * TILES_PER_PART); tile++) {
                reached[tile] = columnsOf(source, order, tile, seen, found);
            }
        });
        int[] start = new int[tiles + 1];
        for (int tile = 0; tile < tiles; tile++) {
            start[tile + 1] = start[tile] + reached[tile].length;
            if (start[tile + 1] > MAX_BLOCKS) {
                throw new InputException("the influence matrix needs more than 8 GB; use larger beamlets or voxels");
            }
        }
        int blocks = start[tiles];
        Tiles result =
                new Tiles(source.rows(), source.columns(), start, new int[blocks], new int[(blocks + 1) * WORDS]);
        parallel.forEach(parts, part -> {
            int[] place = new int[source.columns()];
            for (int tile = part * TILES_PER_PART; tile < Math.min(tiles, (part + 1) * TILES_PER_PART); tile++) {
                fill(result, source, order, tile, reached[tile], place);
            }
        });
        return result;
    }

    /** Returns the band as one panel. It is left as it is if it needs finer panels, or is too large for one. */
    static Span joined(Span band, int columns, Parallel parallel) {
        List<Panel> panels = band.panels();
        if (panels.size() == 1
                || band.blocks() > MAX_BLOCKS
                || panels.stream().anyMatch(panel -> panel.finer() != null)) {
            return band;
        }
        int[] start = new int[band.to() - band.from() + 1];
        Arrays.setAll(start, tile -> (int) new Span(panels, band.from(), band.from() + tile).blocks());
        int blocks = (int) band.blocks();
        Tiles joined =
                new Tiles(panels.get(0).tiles().rows(), columns, start, new int[blocks], new int[(blocks + 1) * WORDS]);
        parallel.forEach(joined.count(), tile -> {
            int next = start[tile];
            for (Panel panel : panels) {
                int from = panel.start(band.from() + tile);
                int to = panel.start(band.from() + tile + 1);
                System.arraycopy(
                        panel.tiles().words(), from * WORDS, joined.words(), next * WORDS, (to - from) * WORDS);
                for (int block = from; block < to; block++) {
                    joined.column()[next++] =
                            panel.firstColumn() + panel.tiles().column()[block];
                }
            }
        });
        return new Span(List.of(new Panel(joined, band.from(), 0, null)), band.from(), band.to());
    }

    private static int[] columnsOf(SparseRows source, int[] order, int tile, byte[] seen, int[] found) {
        int[] column = source.column();
        for (int row = tile * HEIGHT; row < Math.min(order.length, (tile + 1) * HEIGHT); row++) {
            int end = source.start()[order[row] + 1];
            for (int entry = source.start()[order[row]]; entry < end; entry++) {
                seen[column[entry]] = 1;
            }
        }
        return Arrays.copyOf(found, collect(seen, found));
    }

    /** Lists and clears the marks, eight at a time because most are not set. */
    private static int collect(byte[] seen, int[] found) {
        int count = 0;
        for (int first = 0; first < seen.length; first += Long.BYTES) {
            for (long marks = (long) EIGHT_MARKS.get(seen, first); marks != 0; marks &= marks - 1) {
                found[count++] = first + Long.numberOfTrailingZeros(marks) / Byte.SIZE;
            }
        }
        Arrays.fill(seen, (byte) 0);
        return count;
    }

    private static void fill(Tiles tiles, SparseRows source, int[] order, int tile, int[] reached, int[] place) {
        System.arraycopy(reached, 0, tiles.column(), tiles.start()[tile], reached.length);
        for (int k = 0; k < reached.length; k++) {
            place[reached[k]] = (tiles.start()[tile] + k) * WORDS;
        }
        int[] words = tiles.words();
        int[] sourceColumn = source.column();
        float[] sourceValue = source.value();
        for (int row = tile * HEIGHT; row < Math.min(tiles.rows(), (tile + 1) * HEIGHT); row++) {
            int lane = row % WORDS;
            int shift = row % HEIGHT < WORDS ? 16 : 0;
            int end = source.start()[order[row] + 1];
            for (int entry = source.start()[order[row]]; entry < end; entry++) {
                words[place[sourceColumn[entry]] + lane] |= Tiles.roundedBits(sourceValue[entry]) >>> shift;
            }
        }
    }
}

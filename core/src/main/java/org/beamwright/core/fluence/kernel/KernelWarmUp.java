package org.beamwright.core.fluence.kernel;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.beamwright.core.Internal;

/**
 * Has Java compile the vector kernels before a task needs them. They are a hundred times slower until then, and a task that
 * waits in them takes a core from the compiler.
 */
@Internal
public final class KernelWarmUp {
    private static final int TILES = 4;
    private static final int COLUMNS = 32;
    private static final int ROWS = TILES * Tiles.HEIGHT;

    /** Java drops a method from its compiler's queue unless it is called every 50 ms. */
    private static final int PAUSE_MS = 10;

    private static final int PAUSES = 200;
    private static final int PASSES_BETWEEN_PAUSES = 4;

    private static final AtomicBoolean STARTED = new AtomicBoolean();

    private final Kernels kernels;
    private final Panel panel;
    private final QuadraticTerms terms;
    private final float[] values = new float[COLUMNS * ROWS];
    private final float[] sums = new float[values.length];
    private final double[] exact = new double[values.length];
    private final double[] exactSums = new double[values.length];

    KernelWarmUp(Kernels kernels) {
        this.kernels = kernels;
        SplittableRandom random = new SplittableRandom(1);
        for (int n = 0; n < values.length; n++) {
            values[n] = (float) random.nextDouble();
        }
        // Tiles without blocks or terms, so that no branch which a task takes is compiled as never taken.
        int[] start = {0, 0, 5, 16, COLUMNS};
        panel = new Panel(
                new Tiles(
                        ROWS,
                        COLUMNS,
                        start,
                        IntStream.range(0, COLUMNS).toArray(),
                        new int[(COLUMNS + 1) * Tiles.WORDS]),
                0,
                0,
                null);
        terms = new QuadraticTerms(new int[] {0, 0, 1, 3, 6}, new float[values.length], values);
    }

    /** Returns at once. The first call starts a thread that sleeps for most of its few seconds. */
    public static void start() {
        if (Processor.VECTOR_OBSTACLE.isEmpty() && !STARTED.getAndSet(true)) {
            Thread thread = new Thread(KernelWarmUp::run, "beamwright-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private static void run() {
        KernelWarmUp warmUp = new KernelWarmUp(Processor.KERNELS);
        try {
            for (int pause = 0; pause < PAUSES; pause++) {
                for (int pass = 0; pass < PASSES_BETWEEN_PAUSES; pass++) {
                    warmUp.pass();
                }
                Thread.sleep(PAUSE_MS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Calls every kernel, and returns what they have added up. */
    float[] pass() {
        for (int tile = 0; tile < TILES; tile++) {
            float[] z = Arrays.copyOf(values, Tiles.HEIGHT);
            kernels.addDose(panel, tile, values, z);
            kernels.penalise(terms, tile, z, new float[Kernels.SUMS]);
            kernels.addGradient(panel, tile, z, sums);
            kernels.addDose(panel, tile, exact, exactSums);
            kernels.addGradient(panel, tile, exact, true, exactSums);
            kernels.addGradient(panel, tile, exact, false, exactSums);
            kernels.dot(values, 0, values, 0, ROWS);
            kernels.addScaled(sums, 0, 1, values, 0, ROWS);
            kernels.addPatch(values, 0, 0, ROWS, 2 * tile, sums);
            kernels.combineRows(values, 2 * COLUMNS, values, 0, tile, sums);
            kernels.dotRows(values, ROWS, values, 0, tile, sums);
        }
        return sums;
    }
}

package org.beamwright.core.montecarlo;

import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.core.InputException;
import org.beamwright.core.task.InOrder;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;

/** Runs batches on the workers and hands their results over once each, in order, however they arrive. */
public final class Batches {
    public static final long MOST_HISTORIES = 100_000_000_000L;

    /** A batch of this size takes a few seconds, so that a lost one costs little. */
    private static final long LARGEST = 4_000_000;

    private Batches() {}

    /** Splits histories into equal batches, rounding up. Their number is a multiple of the groups. */
    public static List<Batch> of(Simulation simulation, long seed, long histories, int groups) {
        if (histories < 1 || histories > MOST_HISTORIES) {
            throw new InputException("the number of histories must be from 1 to 1e11, not " + histories);
        }
        int count = groups * (int) ((histories - 1) / (LARGEST * groups) + 1);
        return IntStream.range(0, count)
                .mapToObj(index -> new Batch(simulation, seed, index, (histories - 1) / count + 1))
                .toList();
    }

    public static void run(List<Batch> batches, Workers workers, Progress progress, BiConsumer<Batch, float[]> take) {
        InOrder.run(batches, workers, progress, take);
    }

    /** Returns independent estimates of every score, one from each group of batches. */
    public static List<double[]> inGroups(
            Simulation simulation, long seed, long histories, int groups, Workers workers, Progress progress) {
        List<Batch> batches = of(simulation, seed, histories, groups);
        List<Estimate> estimates = Stream.generate(Estimate::new).limit(groups).toList();
        run(
                batches,
                workers,
                progress,
                (batch, scores) -> estimates.get(batch.index() % groups).add(scores));
        return estimates.stream().map(Estimate::means).toList();
    }
}

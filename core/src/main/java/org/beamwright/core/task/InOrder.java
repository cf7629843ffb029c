package org.beamwright.core.task;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.beamwright.core.Internal;

/** Runs tasks on the workers and hands their results over once each, in order, however they arrive. */
@Internal
public final class InOrder {
    /** No more results than this wait in memory. */
    private static final int WINDOW = 32;

    private InOrder() {}

    public static <R, T extends Task<R>> void run(
            List<T> tasks, Workers workers, Progress progress, BiConsumer<T, R> take) {
        Deque<CompletableFuture<R>> inFlight = new ArrayDeque<>();
        for (int done = 0; done < tasks.size(); done++) {
            while (inFlight.size() < WINDOW && done + inFlight.size() < tasks.size()) {
                inFlight.add(workers.submit(tasks.get(done + inFlight.size())));
            }
            take.accept(tasks.get(done), Workers.await(inFlight.remove()));
            progress.advanced(done + 1, tasks.size());
        }
    }
}

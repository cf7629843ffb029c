package org.beamwright.core;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs the parts of a loop on several threads. Callers choose the parts from the data alone and combine them in order,
 * so that no result depends on the number of threads.
 */
public final class Parallel {
    public static final Parallel SERIAL = new Parallel(1);

    private static final long SPIN_NANOS = 300_000;

    private final int threads;

    private Parallel(int threads) {
        this.threads = threads;
    }

    public static Parallel of(int threads) {
        return new Parallel(Math.max(1, threads));
    }

    public static Parallel allCores() {
        return of(Runtime.getRuntime().availableProcessors());
    }

    public int threads() {
        return threads;
    }

    /** Calls the body once for each of 0 to parts - 1 and returns when all have ended. */
    public void forEach(int parts, IntConsumer body) {
        AtomicInteger next = new AtomicInteger();
        CountDownLatch unfinished = new CountDownLatch(parts);
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        Runnable drain = () -> {
            for (int part = next.getAndIncrement(); part < parts; part = next.getAndIncrement()) {
                try {
                    if (failure.get() == null) {
                        body.accept(part);
                    }
                } catch (RuntimeException | Error e) {
                    failure.compareAndSet(null, e);
                } finally {
                    unfinished.countDown();
                }
            }
        };
        for (int helper = 1; helper < Math.min(threads, parts); helper++) {
            ForkJoinPool.commonPool().execute(() -> {
                drain.run();
                awaitBriefly(ForkJoinPool.commonPool()::hasQueuedSubmissions);
            });
        }
        // The caller works too, so nested loops cannot starve.
        drain.run();
        awaitBriefly(() -> unfinished.getCount() == 0);
        try {
            unfinished.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        }
        Throwable thrown = failure.get();
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
    }

    /** A solver's last part ends, and its next loop begins, sooner than a thread that has gone to sleep could wake. */
    @SuppressWarnings("ThreadPriorityCheck") // Yielding leaves the core to any thread that has work.
    private static void awaitBriefly(BooleanSupplier isOver) {
        for (long beganNanos = System.nanoTime();
                !isOver.getAsBoolean() && System.nanoTime() - beganNanos < SPIN_NANOS; ) {
            Thread.yield();
        }
    }

    /** Returns the body's value for each of 0 to parts - 1, in that order. */
    public <T> List<T> map(int parts, IntFunction<T> body) {
        Map<Integer, T> values = new ConcurrentHashMap<>();
        forEach(parts, part -> values.put(part, body.apply(part)));
        return List.copyOf(new TreeMap<>(values).values());
    }
}

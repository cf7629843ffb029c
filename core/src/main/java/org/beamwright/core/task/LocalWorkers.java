package org.beamwright.core.task;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.beamwright.core.Parallel;

/** Runs tasks on threads of this process, for programs that use the planner as a library. */
public final class LocalWorkers implements Workers, AutoCloseable {
    private final ExecutorService threads;
    private final Workspace workspace;

    public LocalWorkers(int threadCount) {
        threads = Executors.newFixedThreadPool(threadCount);
        workspace = new Workspace(Parallel.of(threadCount), Runtime.getRuntime().maxMemory() / 4);
    }

    @Override
    public <R> CompletableFuture<R> submit(Task<R> task) {
        return CompletableFuture.supplyAsync(() -> task.run(workspace), threads);
    }

    @Override
    public void close() {
        threads.shutdownNow();
    }
}

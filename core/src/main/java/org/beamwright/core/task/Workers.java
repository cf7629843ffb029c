package org.beamwright.core.task;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** Runs tasks, here or on a cluster. A task that fails completes its future with the reason. */
public interface Workers {
    <R> CompletableFuture<R> submit(Task<R> task);

    /** Runs one task and waits for it. */
    default <R> R run(Task<R> task) {
        return await(submit(task));
    }

    /** Waits for a result. A task's own exception is thrown as it was, and an interrupt cancels the wait. */
    static <R> R await(CompletableFuture<R> result) {
        try {
            return result.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted while waiting for a task");
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e.getCause());
        }
    }
}

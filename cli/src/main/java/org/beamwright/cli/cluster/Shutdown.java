package org.beamwright.cli.cluster;

import java.util.concurrent.CompletableFuture;
import org.beamwright.core.task.Workers;

/** What a long-running command does on SIGTERM or Ctrl-C. */
public final class Shutdown {
    private Shutdown() {}

    /**
     * Waits until the future gives a failure, and throws it. A signal before then runs {@code stop} and ends the
     * process with status 0, since that is how a server is meant to end.
     */
    public static void awaitSignal(CompletableFuture<RuntimeException> failure, Runnable whenListening, Runnable stop) {
        Thread hook = new Thread(() -> {
            stop.run();
            Runtime.getRuntime().halt(0);
        });
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            whenListening.run();
            throw Workers.await(failure);
        } finally {
            forget(hook);
        }
    }

    static void forget(Thread hook) {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException alreadyExiting) {
            // The hook is running, which is what it is for.
        }
    }
}

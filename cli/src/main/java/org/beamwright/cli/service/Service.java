package org.beamwright.cli.service;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import org.beamwright.cli.cluster.ClusterSession;
import org.beamwright.coordinator.http.HttpApi;
import org.beamwright.coordinator.service.Coordinator;

/** The running parts of {@code serve}. */
record Service(ClusterSession session, Coordinator coordinator, HttpApi api, Optional<Thread> webhook)
        implements AutoCloseable {
    @SuppressWarnings("FutureReturnValueIgnored") // Closing reports nothing.
    Service started() {
        // The jobs are not at fault if the cluster is lost, so they stop before they hear of it, and are resumed later.
        session.cluster().whenEnded().thenRun(coordinator::close);
        try {
            coordinator.start();
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    String url() {
        return api.url();
    }

    /** Completes with the reason if the service cannot go on. */
    CompletableFuture<RuntimeException> whenFailed() {
        CompletableFuture<RuntimeException> lost = session.cluster()
                .whenEnded()
                .thenCompose(reason -> reason instanceof CancellationException
                        ? new CompletableFuture<>()
                        : CompletableFuture.completedFuture(reason));
        return lost.applyToEither(coordinator.whenFailed(), reason -> reason);
    }

    /** The jobs stop before their workers do, or they would be journalled as failed instead of being resumed. */
    @Override
    public void close() {
        api.close();
        webhook.ifPresent(Thread::interrupt);
        coordinator.close();
        session.close();
    }
}

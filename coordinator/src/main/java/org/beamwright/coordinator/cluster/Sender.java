package org.beamwright.coordinator.cluster;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.Publisher;

/** Writes to Kafka in order on one thread, so that neither jobs nor the listener wait for a broker that is away. */
final class Sender {
    private final CompletableFuture<Publisher> publisher = new CompletableFuture<>();
    private final ExecutorService thread = new ThreadPoolExecutor(
            1,
            1,
            0,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            Daemons.named("sender"),
            new ThreadPoolExecutor.DiscardPolicy());

    void open(Publisher opened) {
        if (!publisher.complete(opened)) {
            opened.close();
        }
    }

    /** Ends the wait for a broker that will not come. */
    void refuse(RuntimeException reason) {
        publisher.completeExceptionally(reason);
    }

    void awaitOpen() {
        Workers.await(publisher);
    }

    void later(Consumer<Publisher> write) {
        thread.execute(() -> {
            try {
                write.accept(Workers.await(publisher));
            } catch (RuntimeException lost) {
                // Tasks report their own failures. Without a cancellation or a dead letter, no result changes.
            }
        });
    }

    /** Gives the last cancellations a moment to leave. */
    void close() {
        later(Publisher::close);
        thread.shutdown();
        try {
            if (!thread.awaitTermination(3, TimeUnit.SECONDS)) {
                thread.shutdownNow();
                Workers.await(publisher).close();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}

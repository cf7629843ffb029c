package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.beamwright.cli.cluster.Probe.Act;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Signals to a real worker process. */
@Timeout(180)
class WorkerProcessTest {
    @Test
    void aFrozenWorkerLosesItsTaskAndWorksOnWhenThawedUntilSigtermDrainsIt(@TempDir Path frozen, @TempDir Path drained)
            throws Exception {
        try (Launched process = Launched.worker("--metrics-port", "0");
                Rig rig = new Rig(SharedBroker.access())) {
            String line = process.awaitLine("worker ready");
            URI metrics = URI.create(line.substring(line.indexOf("http://")));
            KafkaWorkers job = rig.job();

            CompletableFuture<byte[]> taken = job.submit(Probe.marking(Act.SLEEP_ONCE, 2000, frozen));
            Rig.until(() -> !Probe.starts(frozen).isEmpty());
            process.signal("STOP");
            Worker rescuer = rig.addWorker(1);
            assertThat(Probe.text(taken.join()))
                    .endsWith("@" + ProcessHandle.current().pid());
            rescuer.close();
            process.signal("CONT");

            CompletableFuture<byte[]> inHand = job.submit(Probe.marking(Act.SLEEP, 3000, drained));
            Rig.until(() -> !Probe.starts(drained).isEmpty());
            CompletableFuture<byte[]> next = job.submit(Probe.sleep(0, "next"));
            Rig.until(() -> get(metrics.resolve("readyz")).statusCode() == 200);
            assertThat(get(metrics).body()).contains("beamwright_worker_threads 1");
            process.signal("TERM");
            Rig.until(() -> get(metrics.resolve("readyz")).statusCode() == 503);
            assertThat(get(metrics.resolve("healthz")).statusCode()).isEqualTo(200);
            assertThat(process.awaitExit()).isZero();

            assertThat(Probe.text(inHand.join())).endsWith("@" + process.pid());
            assertThat(next).isNotDone();
            rig.addWorker(1);
            assertThat(Probe.text(next.join())).startsWith("next");
            assertThat(job.computed()).isEqualTo(3);
            assertThat(Probe.starts(drained)).hasSize(1);
        }
    }

    @Test
    void aTaskThatOutlastsTheDrainGoesToAnotherWorker(@TempDir Path marks) {
        try (Rig rig = new Rig(SharedBroker.access())) {
            Worker leaving = rig.addWorker(1);
            CompletableFuture<byte[]> result = rig.job().submit(Probe.marking(Act.SLEEP_ONCE, 600_000, marks));
            Rig.until(() -> !Probe.starts(marks).isEmpty());
            leaving.drain(Duration.ofMillis(50));
            rig.addWorker(1);
            result.join();
            assertThat(rig.retries("redelivered")).isEqualTo(1);
        }
    }

    @Test
    void aLongTaskThatWasOvertakenIsSentAgainWhenItsWorkerIsKilled(@TempDir Path marks) throws Exception {
        try (Launched process = Launched.worker();
                Rig rig = new Rig(SharedBroker.access(), Probe.KINDS, Duration.ofSeconds(8))) {
            CompletableFuture<byte[]> slow = rig.job().submit(Probe.marking(Act.SLEEP_ONCE, 600_000, marks));
            rig.overtake(marks);
            process.signal("KILL");
            assertThat(Probe.text(slow.join()))
                    .endsWith("@" + ProcessHandle.current().pid());
            assertThat(rig.retries("lost")).isPositive();
        }
    }

    private static HttpResponse<String> get(URI uri) {
        return HttpClient.newHttpClient()
                .sendAsync(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString())
                .join();
    }
}

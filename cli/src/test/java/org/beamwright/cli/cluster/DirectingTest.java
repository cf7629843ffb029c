package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.beamwright.cli.cluster.Probe.Act;
import org.beamwright.coordinator.cluster.ClusterSettings;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.proto.TaskKinds;
import org.beamwright.proto.kafka.Daemons;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.DirectedTask;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A plan's steps go to the worker that took the one before, unless that cannot take them. */
@Timeout(120)
class DirectingTest {
    private static final TaskKinds STEPS = TaskKinds.NONE.with(new Probe.Codec("settle-segments"));

    @TempDir
    Path marks;

    private final Rig rig = new Rig(SharedBroker.access(), STEPS, ClusterSettings.LOST_AFTER);
    private final KafkaWorkers job = rig.job();
    private final List<Worker> workers = List.of(rig.addWorker(1, STEPS), rig.addWorker(1, STEPS));
    private Worker holder;

    /** Workers take directed tasks from their second heartbeat on. */
    @BeforeEach
    void findTheWorkerThatStepsAreDirectedTo() {
        for (int n = 0; directed() < 3; n++) {
            job.run(Probe.sleep(50, n));
        }
        long before = workers.get(0).tasksDone();
        IntStream.range(0, 3).forEach(n -> step("finding " + n));
        holder = workers.get(workers.get(0).tasksDone() - before > 1 ? 0 : 1);
    }

    @AfterEach
    void close() {
        rig.close();
    }

    @Test
    void stepsStayWithOneWorkerAndPassItOnlyWhileItIsBusy() throws IOException {
        assertThat(IntStream.range(0, 8).mapToObj(n -> step("step " + n)).distinct())
                .hasSize(1);

        CompletableFuture<byte[]> slow = begun();
        step("beside it");
        assertThat(slow).isNotDone();
        assertThat(rig.retries("handed_back")).isZero();

        Thread draining = Daemons.start("drain", () -> holder.drain(Duration.ofMinutes(1)));
        Rig.until(() -> !holder.ready());
        Files.createFile(marks.resolve("go"));
        slow.join();
        assertThat(Probe.starts(marks)).hasSize(1);
        Daemons.join(draining, System.nanoTime() + Duration.ofMinutes(1).toNanos());
    }

    @Test
    void aStepWhoseWorkerStopsGoesToAnother() throws IOException {
        CompletableFuture<byte[]> slow = begun();
        holder.close();
        Rig.until(() -> Probe.starts(marks).size() == 2);
        Files.createFile(marks.resolve("go"));
        assertThat(Probe.text(slow.join())).startsWith("probe");
    }

    private CompletableFuture<byte[]> begun() {
        CompletableFuture<byte[]> slow = job.submit(Probe.marking(Act.WAIT, 0, marks));
        Rig.until(() -> !Probe.starts(marks).isEmpty());
        return slow;
    }

    /** Returns the identity of a value that each worker decodes for itself, once the worker has also ended the task. */
    private String step(String label) {
        String identity = Probe.text(job.run(Probe.carrying(Act.IDENTIFY, label, new byte[] {1})));
        Rig.until(() -> workers.stream().mapToLong(Worker::tasksDone).sum() >= job.computed());
        Daemons.pause(Duration.ofMillis(50));
        return identity;
    }

    private int directed() {
        return rig.records(Topics.DIRECTED, job.jobId(), DirectedTask.parser()).size();
    }
}

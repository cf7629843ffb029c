package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.ByteString;
import com.google.protobuf.StringValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.AcknowledgeType;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ShareConsumer;
import org.beamwright.cli.cluster.Probe.Act;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.coordinator.cluster.TaskFailedException;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.coordinator.cluster.WorkerStatus;
import org.beamwright.core.InputException;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.TaskKinds;
import org.beamwright.proto.UnreadableMessageException;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Publisher;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.Body;
import org.beamwright.proto.v1.DeadLetter;
import org.beamwright.proto.v1.ResultEnvelope;
import org.beamwright.proto.v1.TaskEnvelope;
import org.beamwright.proto.v1.TaskHeader;
import org.beamwright.worker.Worker;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What must hold on any Kafka. The broker's lock is {@link SharedBroker#LOCK}. */
@Timeout(120)
abstract class ClusterSuite {
    @TempDir
    Path marks;

    private Rig rig;
    private KafkaWorkers job;

    abstract KafkaAccess access();

    @BeforeEach
    void open() {
        rig = new Rig(access());
        job = rig.job();
    }

    @AfterEach
    void close() {
        rig.close();
    }

    @Test
    void tasksWaitForAWorkerAndTheUserIsToldWhy() {
        List<CompletableFuture<byte[]>> results = IntStream.range(0, 20)
                .mapToObj(n -> job.submit(Probe.sleep(0, n)))
                .toList();
        Rig.until(() -> !rig.notices.isEmpty());
        assertThat(rig.notices.get(0)).contains("no worker is connected", access().address());

        Worker worker = rig.addWorker(2);
        for (int n = 0; n < results.size(); n++) {
            assertThat(Probe.text(results.get(n).join())).startsWith(n + "@");
        }
        Rig.until(() -> !rig.cluster.roster().isEmpty());
        assertThat(rig.cluster.roster())
                .extracting(WorkerStatus::name, WorkerStatus::threads)
                .containsExactly(tuple("worker-0", 2));
        assertThat(rig.cluster.waitingFor()).isEmpty();
        assertThat(TaskTiming.recordedOn(access(), Instant.EPOCH)).containsAll(rig.timings);
        worker.close();
        Rig.until(() -> rig.cluster.roster().isEmpty());
    }

    @Test
    void largeValuesTravelOnceAndLargeTasksAndResultsInChunks() {
        rig.addWorker(2);
        byte[] ballast = noise(3 << 20);
        assertThat(job.run(Probe.carrying(Act.ECHO, "", ballast))).isEqualTo(ballast);
        assertThat(job.run(Probe.carrying(Act.IDENTIFY, "one", ballast)))
                .isEqualTo(job.run(Probe.carrying(Act.IDENTIFY, "two", ballast.clone())));
        assertThat(rig.records(Topics.TASKS, job.jobId(), TaskEnvelope.parser()).stream()
                        .map(TaskEnvelope::getValuesList)
                        .distinct())
                .hasSize(1);
        String longLabel = HexFormat.of().formatHex(noise(1 << 20));
        assertThat(Probe.text(job.run(Probe.sleep(0, longLabel))).startsWith(longLabel))
                .isTrue();
    }

    @Test
    void aValueThatHasExpiredIsSentAgain() throws Exception {
        byte[] ballast = noise(100_000);
        Worker first = rig.addWorker(1);
        job.run(Probe.carrying(Act.IDENTIFY, "one", ballast));
        first.close();
        expireValues();
        rig.addWorker(1);
        assertThat(job.run(Probe.carrying(Act.ECHO, "two", ballast))).isEqualTo(ballast);
        assertThat(rig.retries("value_gone")).isEqualTo(1);

        expireValues();
        KafkaWorkers resumed = rig.cluster.resume(job.jobId(), Instant.now());
        assertThat(resumed.run(Probe.carrying(Act.ECHO, "two", ballast))).isEqualTo(ballast);
        assertThat(resumed.computed()).isEqualTo(1);
    }

    @Test
    void badInputReachesTheCallerWithoutARetry() {
        rig.addWorker(1);
        assertThatThrownBy(() -> job.run(Probe.marking(Act.REFUSE, 0, marks)))
                .isInstanceOf(InputException.class)
                .hasMessage("the target is empty; contour it");
        assertThat(Probe.starts(marks)).hasSize(1);
        assertThat(deadLetters(job.jobId())).isEmpty();
    }

    @Test
    void oneTaskMayUseAllOfItsWorkersThreads() {
        rig.addWorker(2);
        assertThat(Probe.text(job.run(Probe.marking(Act.MEET, 2, marks)))).startsWith("probe");
    }

    @Test
    void aPassingFailureIsRetried() {
        rig.addWorker(1);
        job.run(Probe.marking(Act.THROW, 2, marks));
        assertThat(rig.retries("redelivered")).isEqualTo(2);
    }

    @Test
    void aPoisonTaskFailsWithItsReasonAndBlocksNothing() {
        rig.addWorker(1);
        assertThatThrownBy(() -> job.run(Probe.marking(Act.THROW, 99, marks)))
                .isInstanceOf(TaskFailedException.class)
                .hasMessageContaining("the matrix is singular");
        assertThat(Probe.starts(marks)).hasSize(3);
        assertThat(deadLetters(job.jobId())).singleElement().satisfies(letter -> {
            assertThat(letter.getStackTrace()).contains("Probe.run");
            assertThat(TaskEnvelope.parseFrom(letter.getRecord()).getHeader()).isEqualTo(letter.getHeader());
        });
        assertThat(Probe.text(job.run(Probe.sleep(0, "next")))).startsWith("next");
    }

    @Test
    void aTaskThatHasKilledFourWorkersIsNotRunAgain() {
        CompletableFuture<byte[]> result = job.submit(Probe.marking(Act.SLEEP, 0, marks));
        intercept(job, 4, AcknowledgeType.RELEASE);
        rig.addWorker(1);
        assertThatThrownBy(() -> Workers.await(result))
                .isInstanceOf(TaskFailedException.class)
                .hasMessageContaining("died");
        assertThat(Probe.starts(marks)).isEmpty();
    }

    @Test
    void aTaskThatTheBrokerDropsIsSentAgain() {
        try (Rig hasty = new Rig(access(), Probe.KINDS, Duration.ZERO)) {
            KafkaWorkers dropped = hasty.job();
            CompletableFuture<byte[]> result = dropped.submit(Probe.sleep(0, "found"));
            intercept(dropped, 1, AcknowledgeType.REJECT);
            hasty.addWorker(1);
            assertThat(Probe.text(result.join())).startsWith("found");
            assertThat(hasty.retries("lost")).isPositive();
        }
    }

    @Test
    void aTaskOutlastsItsLockWithoutStartingTwice() {
        rig.addWorker(1);
        rig.addWorker(1);
        job.run(Probe.marking(Act.SLEEP, (int) SharedBroker.LOCK.toMillis() * 2, marks));
        assertThat(Probe.starts(marks)).hasSize(1);
    }

    @Test
    void moreShortTasksThanTheBrokerHasLocksPassALongOne() throws IOException {
        CompletableFuture<byte[]> slow = overtaken(0, rig.addWorker(1));
        Files.createFile(marks.resolve("go"));
        assertThat(Probe.text(slow.join())).startsWith("probe");
        assertThat(Probe.starts(marks)).hasSize(1);
        assertThat(rig.retries("lost")).isZero();
    }

    @Test
    void aLongTaskThatWasOvertakenIsStillRetriedWhenItThrows() throws IOException {
        CompletableFuture<byte[]> slow = overtaken(1, rig.addWorker(1));
        Files.createFile(marks.resolve("go"));
        assertThat(Probe.text(slow.join())).startsWith("probe");
        assertThat(rig.retries("handed_back")).isEqualTo(1);
    }

    @Test
    void aLongTaskThatWasOvertakenGoesToAnotherWorkerWhenItsOwnStops() throws IOException {
        Worker first = rig.addWorker(1);
        CompletableFuture<byte[]> slow = overtaken(0, first);
        first.close();
        Files.createFile(marks.resolve("go"));
        assertThat(Probe.text(slow.join())).startsWith("probe");
        assertThat(rig.retries("handed_back")).isEqualTo(1);
    }

    @Test
    void whatANewerVersionSendsIsRefusedAndRubbishIsSetAside() {
        rig.addWorker(3, TaskKinds.NONE);
        CompletableFuture<byte[]> unknownKind = job.submit(Probe.sleep(0, ""));
        try (Publisher publisher = new Publisher(access())) {
            publisher.publish(Topics.TASKS, "", StringValue.of("rubbish"));
            publisher.publish(
                    Topics.TASKS,
                    "future",
                    TaskEnvelope.newBuilder()
                            .setVersion(2)
                            .setHeader(
                                    TaskHeader.newBuilder().setJobId("future").setTaskId("1"))
                            .build());
        }
        assertThatThrownBy(() -> Workers.await(unknownKind)).hasMessageContaining("newer version");
        Rig.until(() -> !deadLetters("future").isEmpty());
        assertThat(deadLetters("future").get(0).getReason()).contains("wire version 2");
        assertThat(deadLetters("").get(0).getReason()).contains("no Beamwright task");
    }

    @Test
    void aResultFromANewerVersionIsNotBelieved() {
        CompletableFuture<byte[]> result = job.submit(Probe.sleep(0, ""));
        TaskHeader header = intercept(job, 1, AcknowledgeType.ACCEPT);
        try (Publisher publisher = new Publisher(access())) {
            publisher.publish(
                    Topics.RESULTS,
                    job.jobId(),
                    ResultEnvelope.newBuilder()
                            .setVersion(2)
                            .setHeader(header)
                            .setBody(Body.newBuilder().setInline(ByteString.EMPTY))
                            .build());
        }
        assertThatThrownBy(() -> Workers.await(result)).isInstanceOf(UnreadableMessageException.class);
    }

    @Test
    void aResumedJobReplaysItsResultsButNotItsFailures() {
        rig.addWorker(1);
        byte[] ballast = noise(200_000);
        byte[] small = job.run(Probe.sleep(0, "small"));
        job.run(Probe.carrying(Act.ECHO, "large", ballast));
        assertThatThrownBy(() -> job.run(Probe.marking(Act.THROW, 3, marks))).isInstanceOf(TaskFailedException.class);
        rig.cluster.close();

        try (Rig restarted = new Rig(access())) {
            KafkaWorkers resumed = restarted.cluster.resume(job.jobId(), Instant.now());
            assertThat(resumed.run(Probe.sleep(0, "small"))).isEqualTo(small);
            assertThat(resumed.run(Probe.carrying(Act.ECHO, "large", ballast.clone())))
                    .isEqualTo(ballast);
            resumed.run(Probe.marking(Act.THROW, 3, marks));
            assertThat(List.of(resumed.replayed(), resumed.computed())).containsExactly(2, 1);

            KafkaWorkers another = restarted.cluster.resume("another job", Instant.now());
            another.run(Probe.sleep(0, "small"));
            assertThat(another.replayed()).isZero();
        }
    }

    @Test
    void cancellingInterruptsTheRunningTaskAndSkipsTheRest() {
        rig.addWorker(1);
        List<CompletableFuture<byte[]>> results = IntStream.range(0, 5)
                .mapToObj(n -> job.submit(Probe.marking(Act.SLEEP, 600_000 + n, marks)))
                .toList();
        Rig.until(() -> !Probe.starts(marks).isEmpty());
        job.close();
        assertThat(results).allMatch(CompletableFuture::isCancelled);
        assertThat(job.submit(Probe.sleep(0, "late"))).isCancelled();
        rig.job().run(Probe.sleep(0, "next job"));
        assertThat(Probe.starts(marks)).hasSize(1);
    }

    @Test
    void aSmallJobDoesNotWaitBehindALargeOne() {
        IntStream.range(0, 300)
                .mapToObj(n -> job.submit(Probe.sleep(5, n)))
                .toList()
                .get(299)
                .cancel(false);
        KafkaWorkers small = rig.job();
        List<CompletableFuture<byte[]>> results = IntStream.range(0, 10)
                .mapToObj(n -> small.submit(Probe.sleep(5, n)))
                .toList();
        rig.addWorker(1);
        results.forEach(CompletableFuture::join);
        String largeRun = rig.timings.get(0).run();
        List<Boolean> large = rig.timings.stream()
                .map(timing -> timing.run().equals(largeRun))
                .toList();
        assertThat(large.lastIndexOf(false)).isBetween(15, 25);
    }

    /** Gives the only worker a task that waits, and lets another job's tasks pass it on a second worker. */
    private CompletableFuture<byte[]> overtaken(int failures, Worker holder) {
        CompletableFuture<byte[]> slow = job.submit(Probe.marking(Act.WAIT, failures, marks));
        rig.overtake(marks);
        assertThat(slow).isNotDone();
        assertThat(holder.tasksDone()).isZero();
        return slow;
    }

    private List<DeadLetter> deadLetters(String jobId) {
        return rig.records(Topics.DEAD_LETTERS, jobId, DeadLetter.parser());
    }

    private void expireValues() throws Exception {
        try (Admin admin = access().admin()) {
            admin.deleteRecords(Map.of(Topics.partition(Topics.VALUES), RecordsToDelete.beforeOffset(-1)))
                    .all()
                    .get();
        }
    }

    /** Takes the job's task as a worker would, so many times, and answers only the broker. */
    private TaskHeader intercept(KafkaWorkers owner, int times, AcknowledgeType answer) {
        ShareConsumer<byte[], byte[]> consumer = access().taskConsumer();
        try {
            for (int taken = 0; taken < times; ) {
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
                    boolean wanted = Probe.text(record.key()).equals(owner.jobId());
                    consumer.acknowledge(record, wanted ? answer : AcknowledgeType.ACCEPT);
                    taken += wanted ? 1 : 0;
                }
            }
        } finally {
            consumer.close();
        }
        return rig.records(Topics.TASKS, owner.jobId(), TaskEnvelope.parser())
                .get(0)
                .getHeader();
    }

    private static byte[] noise(int size) {
        byte[] bytes = new byte[size];
        new SplittableRandom(size).nextBytes(bytes);
        return bytes;
    }
}

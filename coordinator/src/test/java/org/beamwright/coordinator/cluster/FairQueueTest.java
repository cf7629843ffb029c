package org.beamwright.coordinator.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.proto.v1.Heartbeat;
import org.beamwright.proto.v1.TaskHeader;
import org.junit.jupiter.api.Test;

class FairQueueTest {
    private static final Duration LOST_AFTER = Duration.ofNanos(100);

    private final FairQueue queue = new FairQueue();
    private final KnownWorkers knownWorkers = new KnownWorkers();

    @Test
    void runsGetEqualNumbersOfPlacesWhateverOrderTheirTasksEndIn() {
        SplittableRandom random = new SplittableRandom(1);
        for (int run = 0; run < 3; run++) {
            for (int task = 0; task < 1000; task++) {
                queue.add(new TaskKey("run" + run, "" + task));
            }
        }
        List<TaskKey> out = new ArrayList<>();
        Set<TaskKey> seen = new HashSet<>();
        for (int step = 0; step < 500; step++) {
            for (TaskKey task : queue.release(6)) {
                assertThat(seen.add(task)).isTrue();
                out.add(task);
            }
            assertThat(out.stream()
                            .collect(Collectors.groupingBy(TaskKey::runId, Collectors.counting()))
                            .values())
                    .containsExactly(4L, 4L, 4L);
            queue.answered(out.remove(random.nextInt(out.size())));
        }
        assertThat(queue.backlog()).isEqualTo(2500);
    }

    @Test
    void moreRunsThanPlacesTakeTurns() {
        IntStream.range(0, 100).forEach(n -> queue.add(new TaskKey("run" + n / 2, "" + n)));
        Set<String> served = new HashSet<>();
        for (int round = 0; round < 25; round++) {
            for (TaskKey task : queue.release(1)) {
                served.add(task.runId());
                queue.answered(task);
            }
        }
        assertThat(served).hasSize(50);
    }

    @Test
    void aTaskIsLostOnlyIfWorkersCouldHaveTakenIt() {
        TaskKey first = new TaskKey("run", "first");
        TaskKey second = new TaskKey("run", "second");
        queue.add(first);
        queue.add(second);
        assertThat(queue.release(1)).containsExactly(first, second);
        assertThat(lostBetween(0, 1000)).as("with no worker").isEmpty();
        heardRunning("first");
        assertThat(lostBetween(1000, 2000)).as("running, and waiting behind it").isEmpty();
        queue.answered(second);
        heardRunning("another");
        assertThat(lostBetween(2000, 2099)).as("overtaken a moment ago").isEmpty();
        assertThat(lostBetween(2099, 2100)).containsExactly(first);
    }

    private List<TaskKey> lostBetween(long from, long to) {
        assertThat(queue.takeLost(knownWorkers, from, LOST_AFTER)).isEmpty();
        return queue.takeLost(knownWorkers, to, LOST_AFTER);
    }

    private void heardRunning(String task) {
        knownWorkers.heard(
                Heartbeat.newBuilder()
                        .setThreads(1)
                        .addRunning(TaskHeader.newBuilder().setRunId("run").setTaskId(task))
                        .build(),
                0,
                Instant.EPOCH);
    }
}

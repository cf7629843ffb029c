package org.beamwright.coordinator.capacity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.core.task.CacheUse;
import org.junit.jupiter.api.Test;

/** Checks the simulation against queueing theory's closed forms. */
class CapacityTest {
    private static final JobShape ONE_SECOND = new JobShape(List.of(new JobShape.Step(0, 0, 1)));

    @Test
    void oneWorkerWithEqualJobsWaitsAsPollaczekAndKhinchineSay() {
        double busy = 0.7;
        Forecast forecast = new Capacity(List.of(ONE_SECOND), new Load.Steady(3600 * busy), 1, 4, 0)
                .on(1)
                .orElseThrow();
        assertThat(forecast.meanSeconds()).isCloseTo(1 + busy / (2 * (1 - busy)), withinPercentage(2));
        assertThat(forecast.busyShare()).isCloseTo(busy, withinPercentage(1));
    }

    @Test
    void twoWorkersWithExponentialJobsWaitAsErlangSays() {
        SplittableRandom random = new SplittableRandom(7);
        List<JobShape> jobs = Stream.generate(
                        () -> new JobShape(List.of(new JobShape.Step(0, 0, random.nextExponential()))))
                .limit(50_000)
                .toList();
        double busy = 0.6;
        Forecast forecast = new Capacity(jobs, new Load.Steady(2 * 3600 * busy), 1, 4, 0)
                .on(2)
                .orElseThrow();
        assertThat(forecast.meanSeconds()).isCloseTo(1 / (1 - busy * busy), withinPercentage(3));
    }

    @Test
    void aJobGainsFromWorkersUpToItsWindow() {
        Capacity alone = new Capacity(List.of(windowed(24, 4)), new Load.Burst(1), 1, 4, 0);
        assertThat(IntStream.of(1, 2, 4, 64)
                        .mapToObj(workers -> alone.on(workers).orElseThrow().meanSeconds()))
                .containsExactly(24.0, 12.0, 6.0, 6.0);
        assertThat(alone.workersFor(95, 8)).hasValue(3);
        assertThat(alone.workersFor(95, 5.9)).isEmpty();
    }

    @Test
    void aLoneJobMayBeAnyOfTheRecordedOnes() {
        Capacity alone =
                new Capacity(List.of(windowed(2, 1), windowed(9, 1), windowed(5, 1)), new Load.Burst(1), 1, 4, 0);
        assertThat(alone.on(3).orElseThrow().latencySeconds()).containsExactly(2, 5, 9);
    }

    @Test
    void jobsBeyondTheCoordinatorsLimitWaitHoweverManyWorkersThereAre() {
        List<JobShape> jobs = List.of(windowed(10, 1));
        assertThat(new Capacity(jobs, new Load.Burst(4), 2, 2, 0.5)
                        .on(50)
                        .orElseThrow()
                        .latencySeconds())
                .containsExactly(15, 15, 30, 30);
        assertThat(new Capacity(jobs, new Load.Steady(721), 1, 2, 0).on(50)).isEmpty();
        assertThat(new Capacity(jobs, new Load.Steady(361), 1, 2, 0).on(1)).isEmpty();
    }

    @Test
    void aResultThatCameEarlyIsNotWhatATaskWaitedFor() {
        List<JobShape> jobs = JobShape.of(List.of(
                new TaskTiming("resumed", 7, "k", 7, 0, 1),
                new TaskTiming("a", 2, "k", 0, 0, 1),
                new TaskTiming("a", 0, "k", 0, 0, 2),
                new TaskTiming("a", 0, "k", 0, 0, 9),
                new TaskTiming("a", 1, "k", 0, 0, 3),
                new TaskTiming("a", 3, "k", 2, 0, 4),
                new TaskTiming("a", 5, "k", 5, 0.5, 5)));
        assertThat(jobs).hasSize(1);
        assertThat(jobs.get(0).steps()).extracting(JobShape.Step::after).containsExactly(0, 0, 0, 1, 4);
        assertThat(new Capacity(jobs, new Load.Burst(1), 1, 1, 0)
                        .on(8)
                        .orElseThrow()
                        .meanSeconds())
                .isEqualTo(2 + 4 + 0.5 + 5);
    }

    @Test
    void eachWorkerComputesWhatItsCacheLacksOnce() {
        List<TaskTiming> four = IntStream.range(0, 4)
                .mapToObj(n -> new TaskTiming("a", n, "k", 0, 0, n == 0 ? 11 : 1, List.of(new CacheUse(1, 10, n == 0))))
                .toList();
        assertThat(List.of(seconds(four, 1), seconds(four, 2), seconds(four, 4)))
                .containsExactly(14.0, 12.0, 11.0);
    }

    @Test
    void aPlansStepsStayWithTheirWorkerAndOtherTasksDoNot() {
        Function<String, List<TaskTiming>> inTurn = kind -> IntStream.range(0, 3)
                .mapToObj(
                        n -> new TaskTiming("a", n, kind, n, 0, n == 0 ? 11 : 1, List.of(new CacheUse(1, 10, n == 0))))
                .toList();
        assertThat(seconds(inTurn.apply("settle-segments"), 8)).isEqualTo(13);
        assertThat(seconds(inTurn.apply("evaluate-beams"), 8)).isEqualTo(33);
    }

    @Test
    void onlyTheEndWaitsForTheProofAndItCountsTheCoordinatorsTime() {
        TaskTiming proof = new TaskTiming("a", 0, "prove-fluence", 0, 2, 20);
        TaskTiming sequencing = new TaskTiming("a", 1, "k", 0, 0, 5);
        TaskTiming end = new TaskTiming("a", 3, TaskTiming.END, 3, 3, 0);
        List<TaskTiming> onOne = List.of(proof, sequencing, new TaskTiming("a", 2, "k", 2, 0, 30), end);
        List<TaskTiming> onTwo = List.of(sequencing, proof, new TaskTiming("a", 2, "k", 1, 0, 30), end);
        assertThat(List.of(seconds(onOne, 8), seconds(onTwo, 8))).containsOnly(2.0 + 5 + 30 + 3);
        assertThat(seconds(List.of(sequencing, new TaskTiming("a", 2, "k", 1, 0, 1), proof, end), 8))
                .isEqualTo(2 + 20 + 3);
    }

    private static double seconds(List<TaskTiming> timings, int workers) {
        return new Capacity(JobShape.of(timings), new Load.Burst(1), 1, 1, 0)
                .on(workers)
                .orElseThrow()
                .meanSeconds();
    }

    private static JobShape windowed(int tasks, int window) {
        return new JobShape(IntStream.range(0, tasks)
                .mapToObj(n -> new JobShape.Step(Math.max(0, n + 1 - window), 0, 1))
                .toList());
    }
}

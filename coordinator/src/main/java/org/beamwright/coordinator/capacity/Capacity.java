package org.beamwright.coordinator.capacity;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A load of jobs like the recorded ones, on workers like those that ran them.
 *
 * @param jobsAtOnce how many jobs the coordinator runs at a time; the rest wait
 * @param handoverSeconds a worker thread's time between the end of one task and the start of the next
 */
public record Capacity(List<JobShape> jobs, Load load, int threadsPerWorker, int jobsAtOnce, double handoverSeconds) {
    /** What `bench saturation` finds on loopback. */
    public static final double HANDOVER_SECONDS = 0.010;

    /** The most members that Kafka allows a share group. */
    public static final int MAX_THREADS = 1000;

    /** A steady load is followed for about so many tasks, and for at least so many jobs. */
    private static final int TASKS = 400_000;

    private static final int MIN_JOBS = 200;

    public int maxWorkers() {
        return MAX_THREADS / threadsPerWorker;
    }

    /** Returns nothing if the workers fall behind for good. Every size of cluster meets the same arrivals. */
    public Optional<Forecast> on(int workers) {
        int threads = workers * threadsPerWorker;
        if (load instanceof Load.Steady steady && steady.jobsPerHour() >= mostJobsPerHour(threads)) {
            return Optional.empty();
        }
        double tasksPerJob =
                jobs.stream().mapToInt(job -> job.steps().size()).average().orElseThrow();
        int wanted = Math.max(MIN_JOBS, (int) (TASKS / tasksPerJob));
        if (!(load instanceof Load.Burst burst)) {
            return Optional.of(replay(threads, load, wanted, 0));
        }
        // A burst smaller than the record is repeated, so that every recorded job has its turn.
        return Optional.of(Forecast.pooled(IntStream.iterate(
                        0, first -> first < Math.min(wanted, jobs.size()), first -> first + burst.jobs())
                .mapToObj(first -> replay(threads, load, wanted, first))
                .toList()));
    }

    /** Returns the fewest workers on which so many per cent of the jobs end within the time, if any number will do. */
    public OptionalInt workersFor(double percent, double targetSeconds) {
        IntPredicate enough = workers -> on(workers)
                .filter(forecast -> forecast.percentileSeconds(percent) <= targetSeconds)
                .isPresent();
        int tooFew = 0;
        int workers = 1;
        while (!enough.test(workers)) {
            if (workers == maxWorkers()) {
                return OptionalInt.empty();
            }
            tooFew = workers;
            workers = Math.min(2 * workers, maxWorkers());
        }
        while (workers - tooFew > 1) {
            int middle = (workers + tooFew) / 2;
            if (enough.test(middle)) {
                workers = middle;
            } else {
                tooFew = middle;
            }
        }
        return OptionalInt.of(workers);
    }

    /** Found from a queue that is never empty, because the jobs' own dependences may be the limit, and not the threads. */
    private double mostJobsPerHour(int threads) {
        int count = jobs.size() * Math.max(1, 20 * jobsAtOnce / jobs.size());
        return count * 3600 / replay(threads, new Load.Burst(count), count, 0).percentileSeconds(100);
    }

    private Forecast replay(int threads, Load arrivals, int wantedJobs, int firstJob) {
        List<JobShape> turns = new ArrayList<>(jobs);
        Collections.rotate(turns, -firstJob);
        return new Replay(threads, threadsPerWorker, jobsAtOnce, handoverSeconds)
                .run(turns, arrivals.arrivalSeconds(wantedJobs, new SplittableRandom(1)));
    }
}

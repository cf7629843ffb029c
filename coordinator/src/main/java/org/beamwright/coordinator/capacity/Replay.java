package org.beamwright.coordinator.capacity;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.IntStream;
import org.beamwright.coordinator.cluster.FairQueue;
import org.beamwright.coordinator.cluster.TaskKey;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.core.task.CacheUse;
import org.beamwright.proto.kinds.StandardKinds;

/** One simulation, event by event, of jobs that share a cluster. */
final class Replay {
    private record Event(double seconds, long order, Runnable action) {}

    private static final class Job {
        final String id;
        final List<JobShape.Step> steps;
        final double arrivalSeconds;
        final BitSet ended = new BitSet();

        /** The tasks that have ended, or that later ones do not wait for. */
        final BitSet passed = new BitSet();

        final Set<Cached> cached = new HashSet<>();
        int stepWorker = -1;
        int submitted;
        boolean thinking;

        Job(String id, JobShape shape, double arrivalSeconds) {
            this.id = id;
            this.steps = shape.steps();
            this.arrivalSeconds = arrivalSeconds;
        }
    }

    private record Task(Job job, int index) {}

    private record Cached(int worker, int id) {}

    private final int threads;
    private final double handoverSeconds;
    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingDouble(Event::seconds).thenComparingLong(Event::order));
    private final FairQueue queue = new FairQueue();
    private final Map<TaskKey, Task> tasks = new HashMap<>();
    private final Deque<TaskKey> published = new ArrayDeque<>();
    private final Deque<Job> unstarted = new ArrayDeque<>();
    private final List<Double> latencies = new ArrayList<>();

    /** The worker of each idle thread. The broker serves first the one that has waited longest. */
    private final Deque<Integer> idle = new ArrayDeque<>();

    private int freePlaces;

    private double workSeconds;
    private double now;
    private long eventCount;

    Replay(int threads, int threadsPerWorker, int jobsAtOnce, double handoverSeconds) {
        IntStream.range(0, threads).forEach(thread -> idle.add(thread % (threads / threadsPerWorker)));
        this.threads = threads;
        this.freePlaces = jobsAtOnce;
        this.handoverSeconds = handoverSeconds;
    }

    /** The shapes take turns. */
    Forecast run(List<JobShape> shapes, double[] arrivalSeconds) {
        for (int n = 0; n < arrivalSeconds.length; n++) {
            Job job = new Job(Integer.toString(n), shapes.get(n % shapes.size()), arrivalSeconds[n]);
            after(job.arrivalSeconds, () -> unstarted.add(job));
        }
        while (!events.isEmpty()) {
            Event event = events.remove();
            now = event.seconds();
            event.action().run();
            for (; freePlaces > 0 && !unstarted.isEmpty(); freePlaces--) {
                think(unstarted.remove());
            }
            published.addAll(queue.release(threads));
            while (!idle.isEmpty() && !published.isEmpty()) {
                begin(published.remove());
            }
        }
        return new Forecast(
                latencies.stream().mapToDouble(Double::doubleValue).sorted().toArray(),
                now == 0 ? 0 : workSeconds / (now * threads));
    }

    private void think(Job job) {
        if (job.thinking || job.submitted == job.steps.size()) {
            return;
        }
        JobShape.Step next = job.steps.get(job.submitted);
        if ((next.kind().equals(TaskTiming.END) ? job.ended : job.passed).nextClearBit(0) >= next.after()) {
            job.thinking = true;
            after(next.thinkSeconds(), () -> submit(job));
        }
    }

    private void submit(Job job) {
        TaskKey key = new TaskKey(job.id, Integer.toString(job.submitted));
        job.passed.set(
                job.submitted,
                StandardKinds.isAwaitedLast(job.steps.get(job.submitted).kind()));
        tasks.put(key, new Task(job, job.submitted++));
        queue.add(key);
        job.thinking = false;
        think(job);
    }

    private void begin(TaskKey key) {
        Task task = Objects.requireNonNull(tasks.remove(key));
        Job job = task.job();
        JobShape.Step step = job.steps.get(task.index());
        boolean directed = StandardKinds.isStep(step.kind());
        int worker = directed && idle.removeFirstOccurrence(job.stepWorker) ? job.stepWorker : idle.remove();
        job.stepWorker = directed ? worker : job.stepWorker;
        double seconds = step.cachedSeconds();
        for (CacheUse use : step.cacheUses()) {
            seconds += job.cached.add(new Cached(worker, use.id())) ? use.seconds() : 0;
        }
        workSeconds += seconds;
        after(seconds + handoverSeconds, () -> end(key, job, task.index(), worker));
    }

    private void end(TaskKey key, Job job, int index, int worker) {
        idle.add(worker);
        job.passed.set(index);
        queue.answered(key);
        job.ended.set(index);
        if (job.ended.nextClearBit(0) == job.steps.size()) {
            queue.close(job.id);
            job.cached.clear();
            freePlaces++;
            latencies.add(now - job.arrivalSeconds);
        } else {
            think(job);
        }
    }

    private void after(double seconds, Runnable action) {
        events.add(new Event(now + seconds, eventCount++, action));
    }
}

package org.beamwright.coordinator.capacity;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import org.beamwright.coordinator.cluster.FairQueue;
import org.beamwright.coordinator.cluster.TaskKey;

/** One simulation, event by event, of jobs that share a cluster. */
final class Replay {
    private record Event(double seconds, long order, Runnable action) {}

    private static final class Job {
        final String id;
        final List<JobShape.Step> steps;
        final double arrivalSeconds;
        final BitSet ended = new BitSet();
        int submitted;
        boolean thinking;

        Job(String id, JobShape shape, double arrivalSeconds) {
            this.id = id;
            this.steps = shape.steps();
            this.arrivalSeconds = arrivalSeconds;
        }
    }

    private record Task(Job job, int index) {}

    private final int threads;
    private final double handoverSeconds;
    private final PriorityQueue<Event> events =
            new PriorityQueue<>(Comparator.comparingDouble(Event::seconds).thenComparingLong(Event::order));
    private final FairQueue queue = new FairQueue();
    private final Map<TaskKey, Task> tasks = new HashMap<>();
    private final Deque<TaskKey> published = new ArrayDeque<>();
    private final Deque<Job> unstarted = new ArrayDeque<>();
    private final List<Double> latencies = new ArrayList<>();
    private int freePlaces;
    private int busyThreads;
    private double workSeconds;
    private double now;
    private long eventCount;

    Replay(int threads, int jobsAtOnce, double handoverSeconds) {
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
            for (; busyThreads < threads && !published.isEmpty(); busyThreads++) {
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
        if (job.ended.nextClearBit(0) >= next.after()) {
            job.thinking = true;
            after(next.thinkSeconds(), () -> submit(job));
        }
    }

    private void submit(Job job) {
        TaskKey key = new TaskKey(job.id, Integer.toString(job.submitted));
        tasks.put(key, new Task(job, job.submitted++));
        queue.add(key);
        job.thinking = false;
        think(job);
    }

    private void begin(TaskKey key) {
        Task task = Objects.requireNonNull(tasks.remove(key));
        double seconds = task.job().steps.get(task.index()).seconds();
        workSeconds += seconds;
        after(seconds + handoverSeconds, () -> end(key, task.job(), task.index()));
    }

    private void end(TaskKey key, Job job, int index) {
        busyThreads--;
        queue.answered(key);
        job.ended.set(index);
        if (job.ended.nextClearBit(0) == job.steps.size()) {
            queue.close(job.id);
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

package org.beamwright.coordinator.capacity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.core.Internal;
import org.beamwright.core.task.CacheUse;
import org.beamwright.proto.kinds.StandardKinds;

/** A recorded job: its tasks in the order of submission, with what each had to wait for. */
public record JobShape(List<Step> steps) {
    /**
     * One task.
     *
     * @param after it is submitted once so many of the job's first tasks have all ended, but for any that is awaited last
     * @param thinkSeconds the coordinator's own time between then and the submission
     * @param seconds as recorded, with what it computed for its worker's cache
     */
    public record Step(
            int after,
            double thinkSeconds,
            double seconds,
            String kind,
            @Internal List<CacheUse> cacheUses) {
        /** Makes a task that any worker runs in the same time. */
        public Step(int after, double thinkSeconds, double seconds) {
            this(after, thinkSeconds, seconds, "", List.of());
        }

        /** Returns its time on a worker that has all that it needs in its cache. */
        @Internal
        public double cachedSeconds() {
            return Math.max(
                    0,
                    seconds
                            - cacheUses.stream()
                                    .filter(CacheUse::computed)
                                    .mapToDouble(CacheUse::seconds)
                                    .sum());
        }
    }

    public double workSeconds() {
        return steps.stream().mapToDouble(Step::seconds).sum();
    }

    /**
     * Sorts timings, which must be in the order of their results, into jobs. A run without its first task is left out:
     * it was resumed, or its beginning has expired, and it would pass for a small job.
     */
    public static List<JobShape> of(List<TaskTiming> timings) {
        Map<String, Map<Integer, TaskTiming>> byRun = new LinkedHashMap<>();
        for (TaskTiming timing : timings) {
            byRun.computeIfAbsent(timing.run(), run -> new LinkedHashMap<>()).putIfAbsent(timing.sequence(), timing);
        }
        return byRun.values().stream()
                .filter(run -> run.containsKey(0))
                .map(run -> ofRun(List.copyOf(run.values())))
                .toList();
    }

    /** Jobs use their results in the order of submission, so one that came early was not what a task waited for. */
    private static JobShape ofRun(List<TaskTiming> byResult) {
        List<TaskTiming> bySubmission = byResult.stream()
                .sorted(Comparator.comparingInt(TaskTiming::sequence))
                .toList();
        int[] usableAfter = new int[byResult.size() + 1];
        Set<Integer> ended = new HashSet<>();
        int usable = 0;
        for (TaskTiming result : byResult) {
            ended.add(result.sequence());
            while (usable < bySubmission.size()
                    && (ended.contains(bySubmission.get(usable).sequence())
                            || StandardKinds.isAwaitedLast(
                                    bySubmission.get(usable).kind()))) {
                usable++;
            }
            usableAfter[ended.size()] = usable;
        }
        List<Step> steps = new ArrayList<>();
        for (TaskTiming task : bySubmission) {
            // Counted back from the task, because one that was withdrawn leaves a gap in the sequence.
            int unfinished = task.sequence() - task.resultsSeen();
            int seen = Math.max(0, Math.min(steps.size(), steps.size() - unfinished));
            steps.add(new Step(
                    Math.min(steps.size(), usableAfter[seen]),
                    task.thinkSeconds(),
                    task.seconds(),
                    task.kind(),
                    task.cacheUses()));
        }
        return new JobShape(steps);
    }
}

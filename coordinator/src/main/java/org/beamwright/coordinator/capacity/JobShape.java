package org.beamwright.coordinator.capacity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.beamwright.coordinator.cluster.TaskTiming;

/** A recorded job: its tasks in the order of submission, with what each had to wait for. */
public record JobShape(List<Step> steps) {
    /**
     * One task.
     *
     * @param after it is submitted once so many of the job's first tasks have all ended
     * @param thinkSeconds the coordinator's own time between then and the submission
     */
    public record Step(int after, double thinkSeconds, double seconds) {}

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
                    && ended.contains(bySubmission.get(usable).sequence())) {
                usable++;
            }
            usableAfter[ended.size()] = usable;
        }
        List<Step> steps = new ArrayList<>();
        for (TaskTiming task : bySubmission) {
            // Counted back from the task, because one that was withdrawn leaves a gap in the sequence.
            int unfinished = task.sequence() - task.resultsSeen();
            int seen = Math.max(0, Math.min(steps.size(), steps.size() - unfinished));
            steps.add(new Step(usableAfter[seen], task.thinkSeconds(), task.seconds()));
        }
        return new JobShape(steps);
    }
}

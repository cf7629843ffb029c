package org.beamwright.coordinator.cluster;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.beamwright.core.Internal;
import org.beamwright.core.task.CacheUse;
import org.beamwright.proto.kafka.KafkaAccess;
import org.beamwright.proto.kafka.Tails;
import org.beamwright.proto.kafka.Topics;
import org.beamwright.proto.v1.ResultEnvelope;
import org.beamwright.proto.v1.TaskHeader;

/**
 * How long one task took, and what it had to wait for.
 *
 * @param run the run of a job that it belongs to
 * @param sequence how many tasks the run had submitted before it
 * @param resultsSeen how many of those had ended when it was submitted
 * @param thinkSeconds the coordinator's own time before it was submitted
 * @param cacheUses what it needed of its worker's cache
 */
public record TaskTiming(
        String run,
        int sequence,
        String kind,
        int resultsSeen,
        double thinkSeconds,
        double seconds,
        @Internal List<CacheUse> cacheUses) {
    /** The kind of a run's last timing, which is no task's: it holds the coordinator's time after the last result. */
    @Internal
    public static final String END = "end";

    /** Makes the timing of a task that needs nothing cached. */
    public TaskTiming(String run, int sequence, String kind, int resultsSeen, double thinkSeconds, double seconds) {
        this(run, sequence, kind, resultsSeen, thinkSeconds, seconds, List.of());
    }

    static TaskTiming of(ResultEnvelope result) {
        TaskHeader header = result.getHeader();
        return new TaskTiming(
                header.getRunId(),
                header.getSequence(),
                header.getKind(),
                header.getResultsSeen(),
                header.getThinkSeconds(),
                result.getRunSeconds(),
                result.getCacheUsesList().stream()
                        .map(use -> new CacheUse(use.getId(), use.getSeconds(), use.getComputed()))
                        .toList());
    }

    /** Returns the timings of the results that a cluster has kept since the time. */
    public static List<TaskTiming> recordedOn(KafkaAccess access, Instant since) {
        List<TaskTiming> timings = new ArrayList<>();
        Tails.scan(
                access,
                Topics.RESULTS,
                since,
                record -> Listener.parse(record, ResultEnvelope.parser())
                        .filter(ResultEnvelope::hasBody)
                        .ifPresent(result -> timings.add(of(result))));
        return timings;
    }
}

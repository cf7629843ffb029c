package org.beamwright.coordinator.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.beamwright.proto.v1.JobStatus;

/** The meters of jobs. Their tags are states, never anything of a case. */
final class JobMetrics {
    private JobMetrics() {}

    static void register(ServiceContext context, Supplier<Optional<Jobs>> leading) {
        MeterRegistry meters = context.meters();
        for (JobStatus.State state : List.of(
                JobStatus.State.QUEUED, JobStatus.State.RUNNING, JobStatus.State.STORING, JobStatus.State.HELD)) {
            Gauge.builder(
                            "beamwright.jobs",
                            () -> leading.get().map(jobs -> jobs.count(state)).orElse(0L))
                    .tag("state", word(state))
                    .description("Jobs that are unfinished, or held for a person")
                    .register(meters);
        }
        Gauge.builder("beamwright.coordinator.leading", () -> leading.get().isPresent() ? 1 : 0)
                .description("1 on the coordinator that drives the jobs")
                .register(meters);
        Gauge.builder("beamwright.data.free", context.data()::freeBytes)
                .baseUnit("bytes")
                .description("Room on the data folder's disk")
                .register(meters);
        // A series that begins at its first event hides that event from rate().
        List.of(JobStatus.State.DONE, JobStatus.State.FAILED, JobStatus.State.CANCELLED)
                .forEach(state -> latency(meters, state));
    }

    static Timer latency(MeterRegistry meters, JobStatus.State outcome) {
        Duration[] buckets = IntStream.of(1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 14_400)
                .mapToObj(Duration::ofSeconds)
                .toArray(Duration[]::new);
        return Timer.builder("beamwright.job.latency")
                .tag("outcome", word(outcome))
                .description("From submission to the end of a job")
                .serviceLevelObjectives(buckets)
                .register(meters);
    }

    static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}

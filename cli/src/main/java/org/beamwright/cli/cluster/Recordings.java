package org.beamwright.cli.cluster;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.beamwright.coordinator.capacity.JobShape;
import org.beamwright.coordinator.capacity.Scrape;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.TextFile;
import org.beamwright.proto.kafka.KafkaAccess;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where {@code capacity} finds recorded jobs. */
final class Recordings {
    private static final int MAX_SCRAPE_BYTES = 16 << 20;

    @Option(names = "--times", paramLabel = "FILE", arity = "1..*", description = "Files written by --record-times.")
    private List<Path> times = new ArrayList<>();

    @Option(
            names = "--broker",
            paramLabel = "HOST:PORT",
            description = "Use the jobs whose results this cluster still keeps.")
    private @Nullable String broker;

    @Mixin
    private ClientProperties clientProperties = new ClientProperties();

    @Option(
            names = "--metrics",
            paramLabel = "FILE",
            description = "A saved copy of a coordinator's /metrics, from which an average job is made.")
    private @Nullable Path metrics;

    List<JobShape> read() {
        if (Stream.of(!times.isEmpty(), broker != null, metrics != null)
                        .filter(given -> given)
                        .count()
                != 1) {
            throw new InputException(
                    "name the recorded jobs with one of --times, --broker and --metrics; `beamwright plan ... --record-times times.csv` records one");
        }
        if (broker == null && clientProperties.given()) {
            throw new InputException("--client-properties is for an outside cluster; name it with --broker HOST:PORT");
        }
        if (metrics != null) {
            return List.of(Scrape.averageJob(TextFile.read(metrics, MAX_SCRAPE_BYTES), metrics.toString()));
        }
        List<JobShape> jobs = JobShape.of(
                broker == null
                        ? times.stream()
                                .flatMap(file -> TimesFile.read(file).stream())
                                .toList()
                        : TaskTiming.recordedOn(
                                clientProperties.connect(broker, KafkaAccess.HANDSHAKE), Instant.EPOCH));
        if (jobs.isEmpty()) {
            throw new InputException((broker == null ? "--times" : "the cluster at " + broker)
                    + " holds no job from its first task on; run a plan and record it");
        }
        return jobs;
    }
}

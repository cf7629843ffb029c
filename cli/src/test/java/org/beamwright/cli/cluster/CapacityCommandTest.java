package org.beamwright.cli.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.cli.Main;
import org.beamwright.coordinator.capacity.JobShape;
import org.beamwright.coordinator.capacity.Scrape;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.core.task.CacheUse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class CapacityCommandTest {
    private static final String HEAD =
            "# beamwright task times, version 1\nrun,sequence,kind,results_seen,think_seconds,seconds\n";

    @TempDir
    Path folder;

    @Test
    void aRecordedJobGivesTheWorkersForATarget() throws IOException {
        Path file = folder.resolve("times.csv");
        TimesFile times = new TimesFile(Optional.of(file));
        IntStream.range(0, 24).forEach(n -> times.add(new TaskTiming("run", n, "evaluate", Math.max(0, n - 3), 0, 10)));
        times.write();
        assertThat(output("--times", "" + file, "--target-seconds", "81")).contains("240 s of work", "within 81 s: 3");
        assertThat(output("--times", "" + file, "--target-seconds", "50")).contains("No number of workers");
        JsonNode forecasts = json("--times", "" + file, "--jobs-per-hour", "20", "--workers", "1,2")
                .get("forecasts");
        assertThat(forecasts.get(0).get("keepsUp").asBoolean()).isFalse();
        assertThat(forecasts.get(1).get("busyShare").asDouble()).isCloseTo(20 * 240 / 7200.0, withinPercentage(3));
    }

    @Test
    void whatTasksNeededOfTheCacheIsKeptInTheFile() throws IOException {
        Path file = folder.resolve("times.csv");
        TaskTiming task = new TaskTiming(
                "run", 0, "k", 0, 1, 2, List.of(new CacheUse(-5, 0.25, true), new CacheUse(7, 3, false)));
        TimesFile times = new TimesFile(Optional.of(file));
        times.add(task);
        times.write();
        assertThat(TimesFile.read(file)).containsExactly(task);

        Files.writeString(file, Files.readString(file).replace("7:3", "7=3"));
        assertThat(ConnectingTest.refusal(new CapacityCommand(), "--times", "" + file))
                .contains("line 3", "cache_uses");
    }

    @Test
    void aCoordinatorsMetricsGiveTheJobsWorkAndWindow() throws IOException {
        try (Rig rig = new Rig(SharedBroker.access())) {
            rig.addWorker(1);
            try (KafkaWorkers job = rig.job()) {
                Deque<CompletableFuture<byte[]>> window = new ArrayDeque<>();
                for (int n = 0; n < 12; n++) {
                    window.add(job.submit(Probe.sleep(60, n)));
                    if (window.size() == 3) {
                        window.remove().join();
                    }
                }
                window.forEach(CompletableFuture::join);
            }
            String scrape = rig.registry.scrape();
            JobShape job = Scrape.averageJob(scrape, "metrics");
            assertThat(job.steps()).hasSize(12);
            assertThat(12 - job.steps().get(11).after()).isBetween(2, 3);
            assertThat(json("--metrics", "" + Files.writeString(folder.resolve("metrics.txt"), scrape))
                            .get("workSecondsPerJob")
                            .asDouble())
                    .isCloseTo(
                            rig.timings.stream()
                                    .mapToDouble(TaskTiming::seconds)
                                    .sum(),
                            withinPercentage(0.01));
            assertThat(json("--broker", SharedBroker.access().address())
                            .get("recordedJobs")
                            .asInt())
                    .isPositive();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,0,k,0,0,-1 | | line 3",
                "a,0,k,1,0,1 | | results_seen",
                "a,0,k,0,0,soon | | soon",
                "a,4,k,0,0,1 | | no job",
                "a,0,k,0,0,1 | --percentile=NaN | --percentile must be",
                "a,0,k,0,0,1 | --workers=0 | --workers must be",
                "a,0,k,0,0,1 | --metrics=m | one of --times"
            })
    void faultyTimesAndOptionsAreRefused(String row, String option, String expected) throws IOException {
        Path file = Files.writeString(folder.resolve("times.csv"), HEAD + row + "\n");
        assertThat(ConnectingTest.refusal(
                        new CapacityCommand(), "--times", "" + file, option == null ? "--json" : option))
                .contains(expected);
    }

    @Test
    void aNewerFileAndMetricsWithoutAJobAreRefused() throws IOException {
        Path file = Files.writeString(
                folder.resolve("times.csv"), HEAD.replace("version 1", "version 2") + "a,0,k,0,0,1\n");
        assertThat(ConnectingTest.refusal(new CapacityCommand(), "--times", "" + file))
                .contains("newer");
        assertThat(ConnectingTest.refusal(new CapacityCommand(), "--metrics", "" + file))
                .contains("no finished job");
    }

    private static JsonNode json(String... arguments) throws IOException {
        return new ObjectMapper()
                .readTree(output(
                        Stream.concat(Stream.of("--json"), Stream.of(arguments)).toArray(String[]::new)));
    }

    private static String output(String... arguments) {
        StringWriter out = new StringWriter();
        assertThat(Main.commandLine(new CapacityCommand())
                        .setOut(new PrintWriter(out))
                        .execute(arguments))
                .isZero();
        return out.toString();
    }
}

package org.beamwright.cli.cluster;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.beamwright.coordinator.capacity.Capacity;
import org.beamwright.coordinator.capacity.Forecast;
import org.beamwright.coordinator.capacity.JobShape;
import org.beamwright.coordinator.capacity.Load;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.Decimals;
import org.beamwright.worker.WorkerSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code beamwright capacity}. */
@Command(
        name = "capacity",
        sortOptions = false,
        description = "Says how many workers a load of jobs needs, from recorded task times.",
        footer = {
            "%nExamples:",
            "  beamwright capacity --times t.csv --jobs-per-hour 60 --target-seconds 120",
            "  beamwright capacity --broker localhost:9092 --burst 50 --workers 8,16,32"
        })
public final class CapacityCommand implements Runnable {
    private static final int MAX_BURST = 10_000;
    private static final int MAX_JOBS_AT_ONCE = 256;

    @Mixin
    private Recordings recordings;

    @Option(
            names = "--jobs-per-hour",
            paramLabel = "R",
            description = "The load: jobs that arrive at random, at this mean rate.")
    private @Nullable Double jobsPerHour;

    @Option(names = "--burst", paramLabel = "N", description = "Or: so many jobs at once (default: 1).")
    private @Nullable Integer burst;

    @Option(
            names = "--target-seconds",
            paramLabel = "S",
            description = "Find the fewest workers on which jobs end within this time of arriving.")
    private @Nullable Double targetSeconds;

    @Option(
            names = "--percentile",
            paramLabel = "P",
            description = "The share of jobs, in per cent, that must meet the target (default: 95).")
    private double percentile = 95;

    @Option(
            names = "--workers",
            paramLabel = "N",
            split = ",",
            description = "Predict for these numbers of workers (default: 1,2,4,8,16, or about the answer).")
    private List<Integer> workers = new ArrayList<>();

    @Option(names = "--threads", paramLabel = "N", description = "Threads of each worker (default: 1).")
    private int threads = 1;

    @Option(names = "--jobs", paramLabel = "N", description = "Jobs that run at once, as for `serve` (default: 4).")
    private int jobsAtOnce = 4;

    @Option(
            names = "--handover-ms",
            paramLabel = "MS",
            description = "A worker's pause between two tasks (default: 10).")
    private double handoverMillis = Capacity.HANDOVER_SECONDS * 1000;

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    @Spec
    private CommandSpec spec;

    @Override
    public void run() {
        check();
        Load load = jobsPerHour == null
                ? new Load.Burst(Objects.requireNonNullElse(burst, 1))
                : new Load.Steady(jobsPerHour);
        Capacity capacity = new Capacity(recordings.read(), load, threads, jobsAtOnce, handoverMillis / 1000);
        OptionalInt needed =
                targetSeconds == null ? OptionalInt.empty() : capacity.workersFor(percentile, targetSeconds);
        Map<Integer, Optional<Forecast>> rows = new TreeMap<>();
        sizes(capacity, needed).forEach(size -> rows.computeIfAbsent(size, capacity::on));
        spec.commandLine().getOut().println(json ? asJson(capacity, needed, rows) : asText(capacity, needed, rows));
        spec.commandLine().getOut().flush();
    }

    private void check() {
        if (jobsPerHour != null && burst != null) {
            throw new InputException("give the load by --jobs-per-hour or by --burst, not by both");
        }
        require("--jobs-per-hour", jobsPerHour, 0.001, 1e6);
        require("--burst", burst, 1, MAX_BURST);
        require("--target-seconds", targetSeconds, 0.001, 1e7);
        require("--percentile", percentile, 1, 100);
        require("--threads", threads, 1, WorkerSettings.MAX_THREADS);
        require("--jobs", jobsAtOnce, 1, MAX_JOBS_AT_ONCE);
        require("--handover-ms", handoverMillis, 0, 60_000);
        int mostWorkers = Capacity.MAX_THREADS / threads;
        workers.forEach(count -> require("--workers", count, 1, mostWorkers));
    }

    private static void require(String option, @Nullable Number value, double least, double most) {
        if (value != null && !(value.doubleValue() >= least && value.doubleValue() <= most)) {
            throw new InputException(
                    option + " must be " + Decimals.plain(least) + " to " + Decimals.plain(most) + ", not " + value);
        }
    }

    private IntStream sizes(Capacity capacity, OptionalInt needed) {
        IntStream asked = workers.stream().mapToInt(Integer::intValue);
        if (targetSeconds == null && !workers.isEmpty()) {
            return asked;
        }
        int answer = needed.orElse(capacity.maxWorkers());
        IntStream usual = targetSeconds == null
                ? IntStream.of(1, 2, 4, 8, 16)
                : needed.isEmpty() ? IntStream.of(answer) : IntStream.of(answer - 1, answer, answer + 1, 2 * answer);
        return IntStream.concat(asked, usual.filter(size -> size >= 1 && size <= capacity.maxWorkers()));
    }

    private String asText(Capacity capacity, OptionalInt needed, Map<Integer, Optional<Forecast>> rows) {
        List<String> lines = new ArrayList<>();
        lines.add("Recorded jobs: " + capacity.jobs().size() + ", with "
                + Decimals.significant(workSeconds(capacity), 3) + " s of work each on average");
        String layout = "%7s  %10s  %12s  %6s";
        lines.add(layout.formatted("workers", "median (s)", Decimals.plain(percentile) + " % (s)", "busy"));
        rows.forEach((size, row) -> lines.add(row.map(forecast -> layout.formatted(
                        size,
                        Decimals.fixed(forecast.percentileSeconds(50), 1),
                        Decimals.fixed(forecast.percentileSeconds(percentile), 1),
                        Math.round(100 * forecast.busyShare()) + " %"))
                .orElse("%7s  the queue grows without end".formatted(size))));
        if (targetSeconds != null) {
            String target = Decimals.plain(percentile) + " % of jobs within " + Decimals.plain(targetSeconds) + " s";
            lines.add(
                    needed.isPresent()
                            ? "Workers needed to end " + target + ": " + needed.getAsInt()
                            : "No number of workers ends " + target
                                    + ". A job's tasks wait for each other: raise --jobs, or record a plan with a wider --window.");
        }
        return String.join("\n", lines);
    }

    private String asJson(Capacity capacity, OptionalInt needed, Map<Integer, Optional<Forecast>> rows) {
        ObjectNode root = JsonNodeFactory.instance
                .objectNode()
                .put("recordedJobs", capacity.jobs().size())
                .put("workSecondsPerJob", workSeconds(capacity))
                .put("percentile", percentile)
                .put("targetSeconds", targetSeconds)
                .put("workersNeeded", needed.isPresent() ? Integer.valueOf(needed.getAsInt()) : null);
        ArrayNode forecasts = root.putArray("forecasts");
        rows.forEach((size, row) -> {
            ObjectNode node = forecasts.addObject().put("workers", size).put("keepsUp", row.isPresent());
            row.ifPresent(forecast -> node.put("meanSeconds", forecast.meanSeconds())
                    .put("medianSeconds", forecast.percentileSeconds(50))
                    .put("percentileSeconds", forecast.percentileSeconds(percentile))
                    .put("busyShare", forecast.busyShare()));
        });
        return root.toPrettyString();
    }

    private static double workSeconds(Capacity capacity) {
        return capacity.jobs().stream()
                .mapToDouble(JobShape::workSeconds)
                .average()
                .orElseThrow();
    }
}

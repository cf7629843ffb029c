package org.beamwright.bench.service;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.beamwright.core.InputException;
import org.beamwright.core.task.Workers;
import org.beamwright.proto.kafka.Daemons;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Submits many small jobs at once, each twice, to a coordinator with a small heap. */
@Command(
        name = "burst",
        description = "Submits many small jobs at once, and checks that each finishes exactly once in a fixed heap.",
        footer = {"%nExample:", "  bench burst --jobs 50"})
public final class BurstCommand extends SiteCommand {
    private static final int BUDGET = 12;

    @Option(names = "--jobs", paramLabel = "N", description = "How many jobs (default: 50).")
    private int count = 50;

    @Override
    boolean measure(Site site) {
        if (count < 1 || count > 500) {
            throw new InputException("--jobs must be from 1 to 500, not " + count);
        }
        site.startWorker();
        Serving serving = site.startCoordinator();
        serving.await("/api/workers", roster -> roster.path("workers").size() == 2);
        long began = System.nanoTime();
        Set<String> ids = submitAll(serving);
        long mostRunning = 0;
        long mostLiveBytes = 0;
        while (serving.metric("beamwright_job_latency_seconds_count") < ids.size()) {
            mostRunning = Math.max(mostRunning, Math.round(serving.metric("beamwright_jobs{state=\"running\"")));
            mostLiveBytes = Math.max(
                    mostLiveBytes,
                    Math.round(serving.metric("jvm_memory_used_bytes{area=\"heap\",id=\"Tenured Gen\"")));
            Daemons.pause(Duration.ofMillis(500));
        }
        long seconds = secondsSince(began);
        Map<String, Integer> done = site.doneEvents();
        long once = 0;
        JsonNode jobs = Serving.parse(serving.get("/api/jobs")).path("jobs");
        for (JsonNode job : jobs) {
            once += job.path("runs").asInt() == 1
                            && done.getOrDefault(job.path("id").asText(), 0) == 1
                    ? 1
                    : 0;
        }

        print(2 * count + " requests made " + jobs.size() + " jobs; " + once + " ran and finished exactly once, in "
                + seconds + " s");
        print("at most " + mostRunning + " ran at a time");
        print("coordinator: heap limit " + Site.COORDINATOR_HEAP_MB + " MB, old generation at most "
                + (mostLiveBytes >> 20) + " MB"
                + serving.process()
                        .peakResidentMb()
                        .map(mb -> ", resident at most " + mb + " MB")
                        .orElse(""));

        return jobs.size() == count && once == count;
    }

    private Set<String> submitAll(Serving serving) {
        ExecutorService clients = Executors.newCachedThreadPool(Daemons.named("client"));
        try {
            List<CompletableFuture<String>> ids = IntStream.range(0, 2 * count)
                    .map(n -> n / 2)
                    .mapToObj(n ->
                            CompletableFuture.supplyAsync(() -> serving.submit("job " + n, BUDGET, n + 1), clients))
                    .toList();
            return ids.stream().map(Workers::await).collect(Collectors.toSet());
        } finally {
            clients.shutdownNow();
        }
    }
}

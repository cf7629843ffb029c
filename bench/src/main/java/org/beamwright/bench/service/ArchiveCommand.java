package org.beamwright.bench.service;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times a new case while the service catches up on an archive whose every old case matches its rule. */
@Command(
        name = "archive",
        description = "Fills an Orthanc with old cases, starts the service on it, and times a new case.",
        footer = {"%nExample:", "  bench archive --instances 20000"})
public final class ArchiveCommand extends SiteCommand {
    private static final int UPLOAD_FILES = 500;

    @Option(names = "--instances", paramLabel = "N", description = "Old instances, at least (default: 20000).")
    private int instances = 20_000;

    @Override
    boolean measure(Site site) throws IOException {
        Serving plain = site.startCoordinator();
        Archive archive = new Archive(site, plain);
        plain.process().kill();
        int cases = 0;
        int stored = 0;
        while (stored < instances) {
            List<byte[]> files = new ArrayList<>();
            while (files.size() < Math.min(UPLOAD_FILES, instances - stored)) {
                files.addAll(archive.wholeCase("old-" + cases++));
            }
            archive.upload(files);
            stored += files.size();
        }
        print("Orthanc has " + stored + " old instances in " + cases + " cases");

        Serving first = site.startCoordinator(archive.options());
        first.process().awaitLine("is leading");
        long slowest = timeNewCase("at the first start", "new-1", archive, first);
        first.awaitPatient("old-", Serving::hasStarted);
        slowest = Math.max(slowest, timeNewCase("while old cases are planned", "new-2", archive, first));
        print("before a kill: " + leftToDo(first));
        first.process().kill();
        Serving second = site.startCoordinator(archive.options());
        second.process().awaitLine("is leading");
        print("after it: " + leftToDo(second));
        return Math.max(slowest, timeNewCase("after the restart", "new-3", archive, second)) <= 60;
    }

    private long timeNewCase(String moment, String patientId, Archive archive, Serving serving) throws IOException {
        long began = System.nanoTime();
        archive.upload(archive.wholeCase(patientId));
        serving.awaitPatient(patientId, Serving::hasStarted);
        long seconds = secondsSince(began);
        print("a new case " + moment + " was running after " + seconds + " s, 15 of them to settle");
        return seconds;
    }

    private static String leftToDo(Serving serving) {
        return Patience.await(
                "the intake's report",
                () -> Serving.parse(serving.get("/api/service")).findValuesAsText("reason").stream()
                        .findFirst());
    }
}

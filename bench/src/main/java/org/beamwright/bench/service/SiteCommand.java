package org.beamwright.bench.service;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import org.beamwright.coordinator.service.Folders;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A benchmark that runs on one broker and one worker, in a folder that is kept if it fails. */
abstract class SiteCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    /** Returns whether all went as it should. */
    abstract boolean measure(Site site) throws IOException;

    @Override
    public Integer call() throws IOException {
        Path folder = Files.createTempDirectory("beamwright-" + spec.name() + "-");
        spec.commandLine().getErr().println("logs are in " + folder + ", which is removed if all goes well");
        try (Site site = new Site(folder, 1)) {
            site.startBrokers();
            site.startWorker();
            if (!measure(site)) {
                return 1;
            }
        }
        Folders.delete(folder);
        return 0;
    }

    void print(String line) {
        spec.commandLine().getOut().println(line);
        spec.commandLine().getOut().flush();
    }

    static long secondsSince(long nanos) {
        return Duration.ofNanos(System.nanoTime() - nanos).toSeconds();
    }
}

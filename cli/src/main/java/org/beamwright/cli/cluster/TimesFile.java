package org.beamwright.cli.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.core.InputException;
import org.beamwright.formats.text.CsvTable;

/** Task times as CSV: written by --record-times and read by {@code capacity}. */
final class TimesFile {
    private static final String VERSION_LINE = "# beamwright task times, version 1";
    private static final List<String> HEADER =
            List.of("run", "sequence", "kind", "results_seen", "think_seconds", "seconds");
    /** Bounds the memory of a service that records for months: the latest tasks are kept. */
    private static final int MAX_TASKS = 200_000;

    private final Optional<Path> file;
    private final Deque<TaskTiming> timings = new ArrayDeque<>();

    TimesFile(Optional<Path> file) {
        this.file = file.map(Path::toAbsolutePath);
        this.file.ifPresent(path -> {
            if (Files.isDirectory(path)
                    || !Files.isDirectory(path.resolveSibling("."))
                    || !Files.isWritable(path.resolveSibling("."))) {
                throw new InputException(
                        "cannot write task times to " + path + "; name a file in a folder that exists");
            }
        });
    }

    synchronized void add(TaskTiming timing) {
        if (file.isPresent()) {
            timings.add(timing);
            if (timings.size() > MAX_TASKS) {
                timings.remove();
            }
        }
    }

    synchronized void write() {
        if (file.isEmpty() || timings.isEmpty()) {
            return;
        }
        List<List<Object>> rows = timings.stream()
                .map(task -> List.<Object>of(
                        task.run(),
                        task.sequence(),
                        task.kind(),
                        task.resultsSeen(),
                        task.thinkSeconds(),
                        task.seconds()))
                .toList();
        try {
            Files.writeString(file.get(), VERSION_LINE + "\n" + CsvTable.format(HEADER, rows));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write task times to " + file.get() + ": " + e.getMessage(), e);
        }
    }
}

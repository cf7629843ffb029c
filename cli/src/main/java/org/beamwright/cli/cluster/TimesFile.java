package org.beamwright.cli.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.beamwright.coordinator.cluster.TaskTiming;
import org.beamwright.core.InputException;
import org.beamwright.core.task.CacheUse;
import org.beamwright.formats.text.CsvRow;
import org.beamwright.formats.text.CsvTable;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;

/** Task times as CSV: written by --record-times and read by {@code capacity}. */
final class TimesFile {
    private static final String VERSION_LINE = "# beamwright task times, version 1";
    private static final Pattern VERSION = Pattern.compile("task times\\W+version (\\d+)");
    private static final long MAX_BYTES = 128 << 20;
    private static final int MAX_SECONDS = 10_000_000;
    private static final List<String> HEADER =
            List.of("run", "sequence", "kind", "results_seen", "think_seconds", "seconds");
    /** An optional column. Each of its words is an entry's id and seconds, with a star if the task computed it. */
    private static final String CACHE_USES = "cache_uses";

    private static final Pattern CACHE_USE = Pattern.compile("(\\d{1,10}):(\\d{1,7}(?:\\.\\d+)?)(\\*?)");

    private static final Pattern SPACES = Pattern.compile("\\s+");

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

    static List<TaskTiming> read(Path file) {
        CsvTable table = CsvTable.read(file, MAX_BYTES);
        if (table.comments().stream()
                .map(VERSION::matcher)
                .anyMatch(line -> line.find() && !line.group(1).equals("1"))) {
            throw new InputException(
                    file + " was written by a newer version of Beamwright; upgrade, or record it again");
        }
        List<CsvRow> rows =
                table.rows().stream().dropWhile(row -> columns(row).length == 0).toList();
        if (rows.isEmpty()) {
            throw new InputException(file + " has no row that names the columns " + String.join(", ", HEADER)
                    + "; give a file written by --record-times");
        }
        int[] columns = columns(rows.get(0));
        int cacheColumn = rows.get(0).cells().stream().map(Words::key).toList().indexOf(Words.key(CACHE_USES));
        return rows.stream()
                .skip(1)
                .map(row -> timing(row, columns, cacheColumn))
                .toList();
    }

    /** Returns where the row names each column, or nothing if it lacks one. */
    private static int[] columns(CsvRow row) {
        List<String> names = row.cells().stream().map(Words::key).toList();
        int[] columns = HEADER.stream().map(Words::key).mapToInt(names::indexOf).toArray();
        return IntStream.of(columns).allMatch(column -> column >= 0) ? columns : new int[0];
    }

    private static TaskTiming timing(CsvRow row, int[] columns, int cacheColumn) {
        TaskTiming task = new TaskTiming(
                row.text(columns[0]),
                row.integer(columns[1]),
                row.text(columns[2]),
                row.integer(columns[3]),
                row.number(columns[4]),
                row.number(columns[5]),
                cacheColumn < 0
                        ? List.of()
                        : SPACES.splitAsStream(row.text(cacheColumn))
                                .filter(word -> !word.isEmpty())
                                .map(word -> cacheUse(word, row))
                                .toList());
        if (task.resultsSeen() < 0 || task.resultsSeen() > task.sequence()) {
            throw row.error("results_seen must be from 0 to the sequence number");
        }
        if (Math.min(task.seconds(), task.thinkSeconds()) < 0
                || Math.max(task.seconds(), task.thinkSeconds()) > MAX_SECONDS) {
            throw row.error("a time must be from 0 to " + MAX_SECONDS + " seconds");
        }
        return task;
    }

    private static CacheUse cacheUse(String word, CsvRow row) {
        Matcher parts = CACHE_USE.matcher(word);
        if (!parts.matches()) {
            throw row.error(Words.quote(word) + " in " + CACHE_USES
                    + " is not like 12:0.5 or 12:0.5*; mend it, or remove that column");
        }
        return new CacheUse(
                (int) Long.parseLong(parts.group(1)),
                Double.parseDouble(parts.group(2)),
                !parts.group(3).isEmpty());
    }

    private static String text(CacheUse use) {
        return Integer.toUnsignedString(use.id()) + ":" + Decimals.fixed(use.seconds(), 3)
                + (use.computed() ? "*" : "");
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
                        task.seconds(),
                        task.cacheUses().stream().map(TimesFile::text).collect(Collectors.joining(" "))))
                .toList();
        try {
            Files.writeString(
                    file.get(),
                    VERSION_LINE + "\n"
                            + CsvTable.format(
                                    Stream.concat(HEADER.stream(), Stream.of(CACHE_USES))
                                            .toList(),
                                    rows));
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write task times to " + file.get() + ": " + e.getMessage(), e);
        }
    }
}

package org.beamwright.cli.plan;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.beamwright.core.InputException;
import org.beamwright.core.task.Workers;
import org.beamwright.formats.cases.CaseFiles;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.LoadedCase;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.plan.PlanSummary;
import org.beamwright.formats.text.CsvTable;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.StagedOutput;
import org.beamwright.formats.text.TextTable;
import org.beamwright.formats.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Many cases in one call: a folder for each, and a summary. One that fails does not stop the others. */
final class Batch {
    private static final String SUMMARY = "summary.csv";
    private static final List<String> HEADER = List.of(
            "case",
            "status",
            "criteria_met",
            "criteria",
            "beams",
            "objective",
            "segments",
            "mu_per_fraction",
            "max_dose_gy",
            "seconds",
            "reason");

    private final Map<String, Path> cases = new LinkedHashMap<>();
    private final Path out;

    /** What became of a case, and the exit status that it calls for. */
    private record Entry(String name, @Nullable PlanSummary plan, String status, String reason, int exit) {
        List<Object> row() {
            return plan == null
                    ? List.of(name, status, "", "", "", "", "", "", "", "", reason)
                    : List.of(
                            name,
                            status,
                            plan.criteriaMet(),
                            plan.criteria().size(),
                            plan.anglesText(),
                            new BigDecimal(Decimals.significant(plan.objective(), 6)),
                            plan.delivery().segments(),
                            Math.round(plan.delivery().muPerFraction()),
                            tenths(plan.maxDoseGy()),
                            tenths(plan.seconds().getOrDefault("total", 0.0)),
                            reason);
        }

        private static double tenths(double value) {
            return Math.rint(10 * value) / 10;
        }
    }

    /** Refuses at once a path that is missing, or a folder that cannot be written. */
    Batch(List<Path> paths, Path out) {
        this.out = out;
        StagedOutput.check(out, SUMMARY);
        // Some file systems take no notice of letter case.
        Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        taken.add(SUMMARY);
        for (Path path : paths) {
            if (!Files.exists(path)) {
                throw new InputException(path + " does not exist; check the path");
            }
            String name = nameOf(path);
            for (int n = 2; !taken.add(name); n++) {
                name = nameOf(path) + "-" + n;
            }
            PlanFolder.check(out.resolve(name));
            cases.put(name, path);
        }
    }

    static String nameOf(Path path) {
        Path name = path.toAbsolutePath().normalize().getFileName();
        return name == null ? "case" : name.toString().replaceFirst("(?i)(?<=[^.])\\.(zip|mat)$", "");
    }

    /** Returns the exit status: 0 if every case has a plan, 2 if all without one were bad input, and otherwise 1. */
    int run(PlanRunner runner, CaseOptions options, int jobs, CommandLine command) {
        ExecutorService threads = Executors.newFixedThreadPool(jobs);
        List<Entry> entries;
        try {
            List<CompletableFuture<Entry>> pending = cases.entrySet().stream()
                    .map(c -> CompletableFuture.supplyAsync(
                            () -> plan(c.getKey(), new CaseFiles(c.getValue(), options), runner, command.getErr()),
                            threads))
                    .toList();
            entries = pending.stream().map(Workers::await).toList();
        } finally {
            threads.shutdownNow();
        }
        if (entries.stream().anyMatch(entry -> entry.plan() != null)) {
            summarise(entries, command.getOut());
        }
        return entries.stream()
                .mapToInt(Entry::exit)
                .filter(exit -> exit != 0)
                .min()
                .orElse(0);
    }

    private Entry plan(String name, Supplier<LoadedCase> reader, PlanRunner runner, PrintWriter err) {
        if (runner.interrupted()) {
            return new Entry(name, null, "skipped", "Ctrl-C", 1);
        }
        try {
            PlanSummary plan = runner.plan(name, reader, out.resolve(name), true);
            return new Entry(name, plan, plan.status(), String.join(" ", plan.warnings()), 0);
        } catch (RuntimeException e) {
            String reason = Objects.requireNonNullElse(e.getMessage(), e.toString());
            err.println("beamwright: " + Words.printable(name) + ": " + reason);
            err.flush();
            return e instanceof InputException
                    ? new Entry(name, null, "refused", reason, 2)
                    : new Entry(name, null, "failed", reason, 1);
        }
    }

    private void summarise(List<Entry> entries, PrintWriter text) {
        List<List<Object>> rows = entries.stream().map(Entry::row).toList();
        try (StagedOutput output = StagedOutput.open(out, SUMMARY)) {
            output.writeText(SUMMARY, CsvTable.format(HEADER, rows));
            output.commit();
        }
        text.print(TextTable.format(
                List.of("Case", "Status", "Met", "Of", "Beams", "Objective", "Segments", "MU", "Max Gy", "Seconds"),
                rows));
        List<PlanSummary> plans =
                entries.stream().map(Entry::plan).filter(Objects::nonNull).toList();
        text.println("\n" + plans.size() + " of " + entries.size() + " cases planned; "
                + plans.stream().mapToInt(PlanSummary::criteriaMet).sum() + " of "
                + plans.stream().mapToInt(plan -> plan.criteria().size()).sum()
                + " criteria met. Warnings and reasons are in " + out.resolve(SUMMARY));
        text.flush();
    }
}

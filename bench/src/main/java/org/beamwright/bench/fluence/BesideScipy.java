package org.beamwright.bench.fluence;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.beamwright.bench.Programs;
import org.beamwright.core.objective.IdealFluence;
import org.beamwright.formats.problem.ProblemFile;

/** Times {@code solve} and SciPy's L-BFGS-B on the same exported problems, each in a process of its own. */
final class BesideScipy {
    private static final List<String> HEADER = List.of(
            "Case",
            "Beams",
            "mm",
            "Beamlets",
            "Nonzeros",
            "First-order s",
            "Above best %",
            "SciPy 1e-3 s",
            "Sooner",
            "Certified s",
            "Gap %",
            "SciPy 1e-6 s",
            "Sooner");

    private final Path launcher;
    private final Path checker;

    BesideScipy(Path launcher, Path checker) {
        this.launcher = launcher;
        this.checker = checker;
    }

    void print(List<BenchCase> cases, Tables out) {
        List<List<Object>> rows = new ArrayList<>();
        try {
            for (BenchCase benchCase : cases) {
                rows.add(measure(benchCase, 5, 10));
                rows.add(measure(benchCase, 7, 5));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        }
        out.print("solve --repeat 3 beside SciPy", HEADER, rows);
    }

    private List<Object> measure(BenchCase benchCase, int beams, int beamletMm)
            throws IOException, InterruptedException {
        Path file = Files.createTempFile("beamwright-problem", ".mat");
        try {
            IdealFluence.Optimum optimum = benchCase.optimum(beams, beamletMm);
            ProblemFile.write(file, optimum.problem(), optimum.solution().x());
            JsonNode estimated = solve(file, "first-order");
            JsonNode certified = solve(file, "auto");
            // The checker fails if the bound lies above an objective that SciPy reached.
            JsonNode scipy = json(List.of(
                    "python3",
                    checker.toString(),
                    file.toString(),
                    "--lower-bound",
                    certified.path("lowerBound").asText()));
            List<Object> row = new ArrayList<>(List.of(
                    benchCase.name(),
                    beams,
                    beamletMm,
                    scipy.path("beamlets").asInt(),
                    scipy.path("nonzeros").asInt()));
            String aboveBest = Tables.percentAbove(
                    estimated.path("objective").asDouble(), scipy.path("best").asDouble());
            row.addAll(race(estimated, aboveBest, scipy, "scipySecondsTo1e-3"));
            row.addAll(race(
                    certified, Tables.fixed(100 * certified.path("gap").asDouble(), 3), scipy, "scipySecondsTo1e-6"));
            return row;
        } finally {
            Files.deleteIfExists(file);
        }
    }

    /** If SciPy never got there, its whole run is less than it would have needed. */
    private static List<Object> race(JsonNode ours, String accuracy, JsonNode scipy, String mark) {
        double seconds = ours.path("seconds").asDouble();
        boolean reached = scipy.hasNonNull(mark);
        double scipySeconds = scipy.path(reached ? mark : "scipySecondsInAll").asDouble();
        String atLeast = reached ? "" : ">";
        return List.of(
                Tables.fixed(seconds, 3),
                accuracy,
                atLeast + Tables.fixed(scipySeconds, 2),
                atLeast + Tables.fixed(scipySeconds / seconds, 1) + "x");
    }

    private JsonNode solve(Path file, String method) throws IOException, InterruptedException {
        return json(
                List.of(launcher.toString(), "solve", file.toString(), "--method", method, "--repeat", "3", "--json"));
    }

    private static JsonNode json(List<String> command) throws IOException, InterruptedException {
        return new ObjectMapper()
                .readTree(Programs.output(new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT)));
    }
}

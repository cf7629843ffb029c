package org.beamwright.cli.solve;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.beamwright.core.InputException;
import org.beamwright.core.fluence.KernelChoice;
import org.beamwright.core.fluence.Solution;
import org.beamwright.core.fluence.SolverSettings;
import org.beamwright.core.fluence.kernel.KernelWarmUp;
import org.beamwright.formats.problem.ProblemFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code beamwright solve}. */
@Command(
        name = "solve",
        description = "Solves one fluence problem, such as plan --export-problem writes.",
        sortOptions = false,
        footer = {"", "Example:", "  beamwright solve out/problem.mat --gap 1e-4 --json"})
public final class SolveCommand implements Runnable {
    private static final double DEFAULT_GAP = 1e-3;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "PROBLEM.mat", description = "The problem. Its stored solution is not used.")
    private Path file;

    @Option(
            names = "--method",
            paramLabel = "M",
            converter = Choices.Methods.class,
            completionCandidates = Choices.Methods.class,
            description = "One of ${COMPLETION-CANDIDATES}. All but first-order prove their gap. Default: auto.")
    private SolverSettings.Method method = SolverSettings.Method.AUTO;

    @Option(
            names = "--gap",
            paramLabel = "G",
            description = "Stop within this share of the optimum. Default: 0.001, or none with --absolute-gap.")
    private @Nullable Double gap;

    @Option(names = "--absolute-gap", paramLabel = "A", description = "Stop within this much of the optimum.")
    private double absoluteGap;

    @Option(
            names = "--warm-start",
            paramLabel = "W",
            converter = Choices.WarmStarts.class,
            completionCandidates = Choices.WarmStarts.class,
            description = "For the -hessian methods, a loose first run: ${COMPLETION-CANDIDATES}. Default: none.")
    private SolverSettings.WarmStart warmStart = SolverSettings.WarmStart.NONE;

    @Option(
            names = "--drop-insignificant",
            description =
                    "For the -hessian methods, leave out beamlets that hardly matter. The bound still covers them.")
    private boolean dropInsignificant;

    @Option(names = "--max-iterations", paramLabel = "N", description = "Default: ${DEFAULT-VALUE}.")
    private int maxIterations = SolverSettings.certified(DEFAULT_GAP).maxIterations();

    @Option(
            names = "--max-seconds",
            paramLabel = "S",
            description = "Start no iteration after this time. Default: no limit.")
    private double maxSeconds = Double.POSITIVE_INFINITY;

    @Option(
            names = "--repeat",
            paramLabel = "N",
            description =
                    "Solve N times from scratch, letting Java settle in between, and report the shortest time. Default: 1.")
    private int repeat = 1;

    @Option(names = "--out", paramLabel = "FILE.mat", description = "Write the solution x to this MATLAB file.")
    private @Nullable Path out;

    @Option(names = "--json", description = "Print the result as JSON.")
    private boolean json;

    @Override
    public void run() {
        SolverSettings settings = settings();
        checkOut();
        KernelChoice.warning().ifPresent(text -> spec.commandLine().getErr().println("warning: " + text));
        KernelWarmUp.start();
        TimedSolution result = TimedSolution.bestOf(repeat, ProblemFile.read(file), settings);
        if (out != null) {
            ProblemFile.writeSolution(out, result.solution().x());
        }
        spec.commandLine().getOut().println(json ? asJson(result) : asText(result));
        spec.commandLine().getOut().flush();
    }

    private SolverSettings settings() {
        require(absoluteGap >= 0 && Double.isFinite(absoluteGap), "--absolute-gap must be a positive number");
        double relative = gap != null ? gap : absoluteGap > 0 ? 0 : DEFAULT_GAP;
        require(
                relative >= 0 && relative < 1 && relative + absoluteGap > 0,
                "--gap must be above 0 and below 1; 0.001 means 0.1 %");
        require(repeat >= 1, "--repeat must be 1 or more");
        require(maxIterations >= 1, "--max-iterations must be 1 or more");
        require(maxSeconds > 0, "--max-seconds must be above 0");
        require(
                method.isInteriorPoint() || (warmStart == SolverSettings.WarmStart.NONE && !dropInsignificant),
                "--warm-start and --drop-insignificant need --method true-hessian, single-hessian or bfgs-hessian");
        return new SolverSettings(
                method, relative, absoluteGap, warmStart, dropInsignificant, maxIterations, maxSeconds);
    }

    private void checkOut() {
        if (out != null) {
            Path folder = out.toAbsolutePath().getParent();
            require(!Files.exists(out), "--out " + out + " exists; name a new file");
            require(
                    folder != null && Files.isDirectory(folder) && Files.isWritable(folder),
                    "--out " + out + " is not in a folder that can be written");
        }
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new InputException(message);
        }
    }

    private String asJson(TimedSolution result) {
        Solution solution = result.solution();
        return JsonNodeFactory.instance
                .objectNode()
                .put("method", Choices.text(method))
                .put("status", solution.status().text())
                .put("objective", solution.objective())
                .put("lowerBound", solution.lowerBound())
                .put("gap", solution.gap())
                .put("iterations", solution.iterations())
                .put("seconds", result.seconds())
                .toPrettyString();
    }

    private static String asText(TimedSolution result) {
        Solution solution = result.solution();
        String bound = solution.lowerBound() == 0 && solution.objective() > 0
                ? "none proved"
                : String.format(Locale.ROOT, "%.9g (gap %.2g %%)", solution.lowerBound(), 100 * solution.gap());
        return String.format(
                Locale.ROOT,
                "Status       %s%nObjective    %.9g%nLower bound  %s%nIterations   %d%nSeconds      %.3f",
                solution.status().text(),
                solution.objective(),
                bound,
                solution.iterations(),
                result.seconds());
    }
}

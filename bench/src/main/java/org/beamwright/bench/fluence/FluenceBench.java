package org.beamwright.bench.fluence;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.beamwright.core.InputException;
import org.beamwright.core.fluence.FluenceProblem;
import org.beamwright.core.fluence.SolverSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code beamwright bench fluence}. */
@Command(
        name = "fluence",
        description = "Runs the fluence solvers beside SciPy, and prints the dissertation's tables 2-1 to 2-5 and 4-1.",
        footer = {"%nExample:", "  beamwright bench fluence ../shared/data/openkbp/pt_{1,2,5}"})
public final class FluenceBench implements Runnable {
    private enum Part {
        SCIPY,
        VARIANTS,
        PHASES,
        LARGE
    }

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "CASE", arity = "1..*", description = "The cases.")
    private List<Path> paths = List.of();

    @Option(
            names = "--protocol",
            paramLabel = "P",
            description = "A file or a built-in name (default ${DEFAULT-VALUE}).")
    private String protocol = BenchCase.PROTOCOL;

    @Option(names = "--checker", paramLabel = "SCRIPT", description = "What times SciPy (default ${DEFAULT-VALUE}).")
    private Path checker = Path.of("../shared/tools/check_solution.py");

    @Option(
            names = "--launcher",
            paramLabel = "FILE",
            description = "The beamwright to time beside SciPy (default ${DEFAULT-VALUE}).")
    private Path launcher = Path.of("./beamwright");

    @Option(
            names = "--only",
            split = ",",
            paramLabel = "PART",
            description = "Some of scipy, variants, phases and large (default all).")
    private Set<Part> parts = EnumSet.allOf(Part.class);

    @Override
    public void run() {
        if (parts.contains(Part.SCIPY) && !Files.isRegularFile(checker)) {
            throw new InputException(
                    "--checker " + checker + " is not a file; name the script, or leave scipy out with --only");
        }
        List<BenchCase> cases =
                paths.stream().map(path -> BenchCase.read(path, protocol)).toList();
        Tables out = new Tables(spec.commandLine().getOut());
        for (Part part : EnumSet.copyOf(parts)) {
            spec.commandLine().getErr().println("measuring " + part.name().toLowerCase(Locale.ROOT));
            switch (part) {
                case SCIPY -> new BesideScipy(launcher, checker).print(cases, out);
                case VARIANTS -> new Variants(cases).print(out);
                case PHASES -> Fractionation.print(cases, out);
                case LARGE -> printLarge(cases, out);
            }
        }
    }

    private static void printLarge(List<BenchCase> cases, Tables out) {
        List<List<Object>> rows = new ArrayList<>();
        for (BenchCase benchCase : cases) {
            FluenceProblem problem = benchCase.optimum(9, 5).problem();
            Timed timed = Timed.solve(problem, SolverSettings.certified(BenchCase.GAP), null);
            rows.add(List.of(
                    benchCase.name(),
                    problem.variables(),
                    problem.matrix().bytes() >> 20,
                    Tables.fixed(timed.seconds(), 2),
                    timed.solution().status().text(),
                    Tables.fixed(100 * timed.solution().gap(), 3)));
        }
        out.print(
                "Nine beams of 5 mm beamlets, in a heap of "
                        + (Runtime.getRuntime().maxMemory() >> 20) + " MiB",
                List.of("Case", "Beamlets", "Matrix MiB", "Seconds", "Status", "Gap %"),
                rows);
    }
}

package org.beamwright.cli.plan;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.report.PlanComparison;
import org.beamwright.formats.text.CsvTable;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.StagedOutput;
import org.beamwright.formats.text.TextTable;
import org.beamwright.formats.text.Words;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code compare} command. */
@Command(
        name = "compare",
        description = "Judges two plans by the first one's protocol, and overlays their DVHs.",
        sortOptions = false,
        footer = {"", "Example:", "  beamwright compare five-beams seven-beams --out comparison"})
public final class CompareCommand implements Runnable {
    private static final String PAGE = "comparison.html";
    private static final String TABLE = "comparison.csv";

    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "PLAN_A", description = "A folder that plan wrote.")
    private Path first;

    @Parameters(index = "1", paramLabel = "PLAN_B", description = "Another.")
    private Path second;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where comparison.html and comparison.csv go (default: ${DEFAULT-VALUE}).")
    private Path out = Path.of("comparison");

    @Override
    public void run() {
        StagedOutput.check(out, PAGE, TABLE);
        PlanComparison comparison = new PlanComparison(PlanFolder.open(first), PlanFolder.open(second));
        try (StagedOutput output = StagedOutput.open(out, PAGE, TABLE)) {
            output.writeText(PAGE, comparison.render(first.toString(), second.toString()));
            output.writeText(
                    TABLE,
                    CsvTable.format(
                            List.of("structure", "measure", "a", "b", "met_by_a", "met_by_b"),
                            comparison.rows().stream()
                                    .map(row -> List.of(
                                            row.structure(),
                                            row.measure(),
                                            row.a(),
                                            row.b(),
                                            verdict(row.metByA()),
                                            verdict(row.metByB())))
                                    .toList()));
            output.commit();
        }
        PrintWriter text = spec.commandLine().getOut();
        text.print(TextTable.format(
                List.of("Structure", "Measure", "A", "", "B", "", "B - A"),
                comparison.rows().stream()
                        .map(row -> List.of(
                                row.structure(),
                                row.measure(),
                                Decimals.fixed(row.a(), 2),
                                verdict(row.metByA()),
                                Decimals.fixed(row.b(), 2),
                                verdict(row.metByB()),
                                row.change()))
                        .toList()));
        text.println();
        comparison.warnings().forEach(warning -> text.println("Warning: " + Words.printable(warning)));
        text.println("Report: " + out.resolve(PAGE));
        text.flush();
    }

    private static String verdict(@Nullable Boolean met) {
        return met == null ? "" : met ? "met" : "missed";
    }
}

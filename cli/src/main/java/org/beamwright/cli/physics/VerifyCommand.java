package org.beamwright.cli.physics;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Collectors;
import org.beamwright.cli.cluster.ClusterOptions;
import org.beamwright.cli.cluster.ClusterSession;
import org.beamwright.cli.plan.TerminalProgress;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.core.Parallel;
import org.beamwright.core.verification.Verification;
import org.beamwright.core.verification.Verifier;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.text.Decimals;
import org.beamwright.formats.text.Words;
import org.beamwright.formats.verification.VerificationSection;
import org.beamwright.formats.verification.VerificationSummary;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code verify} command. */
@Command(
        name = "verify",
        description =
                "Recomputes a plan's dose by Monte Carlo, and adds the gamma index, the DVH differences and the criteria to its report, with the raw dose in verified/.",
        sortOptions = false,
        footer = {"", "Example:", "  beamwright verify out --seed 2"})
public final class VerifyCommand implements Runnable {
    @Parameters(paramLabel = "PLAN_DIR", description = "A folder that `plan` wrote.")
    private Path folder = Path.of("");

    @Option(
            names = "--noise",
            paramLabel = "PERCENT",
            description =
                    "The most standard error to leave in the targets' voxels, 0.2 to 10 (default: 0.5). Half of it takes four times as long, and no run leaves over 1.")
    private double noisePercent = 0.5;

    @Mixin
    private SeedOption seed = new SeedOption();

    @Option(names = "--json", description = "Print verification.json.")
    private boolean json;

    @Mixin
    private ClusterOptions cluster = new ClusterOptions();

    @Spec
    private @Nullable CommandSpec spec;

    @Override
    public void run() {
        long started = System.nanoTime();
        CommandLine line = Objects.requireNonNull(spec).commandLine();
        PlanFolder plan = PlanFolder.open(folder);
        plan.checkVerifiable();
        Verifier job = plan.verifier(noisePercent / 100, seed.value());
        Verification result;
        try (ClusterSession session = cluster.open();
                KafkaWorkers workers = session.workers();
                TerminalProgress progress = TerminalProgress.on(line.getErr())) {
            result = job.run(workers, Parallel.allCores(), progress);
        }
        VerificationSummary summary = VerificationSummary.of(result, seed.value(), (System.nanoTime() - started) / 1e9);
        plan.addVerification(
                VerificationSection.of(job, result, summary),
                summary.json(result),
                result.simulated().doseGy());
        if (json) {
            line.getOut().print(summary.json(result));
        } else {
            summarise(result, summary, line.getOut());
        }
        line.getOut().flush();
    }

    private void summarise(Verification result, VerificationSummary summary, PrintWriter text) {
        text.println(summary.passed() ? "Passed" : "FAILED");
        text.println("Gamma (global, above 10 %): "
                + result.strict().passRates().entrySet().stream()
                        .map(rate -> Decimals.fixed(100 * rate.getValue(), 1) + " % pass at " + rate.getKey())
                        .collect(Collectors.joining(", ")));
        text.println("Noise in the targets: " + Decimals.fixed(100 * summary.targetNoise(), 2) + " % after "
                + Decimals.fixed(summary.histories() / 1e6, 1) + " million histories");
        if (!summary.criteria().isEmpty()) {
            text.println("Criteria met: "
                    + summary.criteria().stream()
                            .filter(VerificationSummary.Verdict::met)
                            .count() + " of " + summary.criteria().size() + " by Monte Carlo, "
                    + summary.criteria().stream()
                            .filter(VerificationSummary.Verdict::metByPencilBeam)
                            .count() + " in the plan");
        }
        summary.findings().forEach(finding -> text.println(Words.printable(finding)));
        text.println("Added to " + folder.resolve(PlanFolder.REPORT));
    }
}

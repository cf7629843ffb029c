package org.beamwright.cli.plan;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.beamwright.cli.cluster.ClusterOptions;
import org.beamwright.cli.cluster.ClusterSession;
import org.beamwright.coordinator.cluster.KafkaWorkers;
import org.beamwright.coordinator.plan.PlanJob;
import org.beamwright.coordinator.plan.PlanRequest;
import org.beamwright.core.fluence.KernelChoice;
import org.beamwright.formats.cases.LoadedCase;
import org.beamwright.formats.plan.PlanFolder;
import org.beamwright.formats.plan.PlanSummary;
import org.beamwright.formats.text.Words;
import picocli.CommandLine;

/** Runs a command's jobs on one cluster, telling the user how they go. */
final class PlanRunner implements AutoCloseable {
    private final PrintWriter err;
    private final PlanRequest request;
    private final ClusterSession session;
    private final CtrlC ctrlC;

    /** Returns at once, so that an embedded broker starts while the first case is read. */
    PlanRunner(PlanRequest request, ClusterOptions cluster, PrintWriter err) {
        this.err = err;
        this.request = request;
        session = cluster.open();
        ctrlC = new CtrlC(err);
        KernelChoice.warning().ifPresent(warning -> err.println("beamwright: " + warning));
    }

    /** Plans one case and prints its result. */
    static void planOne(
            String name,
            Supplier<LoadedCase> reader,
            PlanRequest request,
            Path out,
            ClusterOptions cluster,
            CommandLine command) {
        PlanFolder.check(out);
        try (PlanRunner runner = new PlanRunner(request, cluster, command.getErr())) {
            command.getOut().print(PlanText.of(runner.plan(name, reader, out, false), out));
            command.getOut().flush();
        }
    }

    /** Plans a case. One of many has its name before each line. */
    PlanSummary plan(String name, Supplier<LoadedCase> reader, Path out, boolean oneOfMany) {
        try (TerminalProgress progress =
                        TerminalProgress.on(err, oneOfMany ? Words.printable(name) + ": " : "", ctrlC::pressed);
                KafkaWorkers workers = session.workers()) {
            progress.limitSearch(request.settings().search().timeLimitSeconds());
            PlanJob job = PlanJob.prepare(name, reader, request);
            job.matching().forEach(progress::say);
            job.warnings().forEach(warning -> progress.say("warning: " + warning));
            PlanSummary summary = job.run(workers, progress, out);
            workers.recordEnd();
            return summary;
        }
    }

    boolean interrupted() {
        return ctrlC.pressed();
    }

    @Override
    public void close() {
        ctrlC.close();
        session.close();
    }
}

package org.beamwright.cli.plan;

import java.nio.file.Path;
import java.util.Map;
import org.beamwright.cli.cluster.ClusterOptions;
import org.beamwright.core.phantom.DemoPhantom;
import org.beamwright.formats.cases.LoadedCase;
import org.beamwright.formats.protocol.ProtocolFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code demo} command. */
@Command(
        name = "demo",
        description = "Plans a generated head-and-neck phantom end to end. It takes the options of plan.",
        sortOptions = false,
        customSynopsis = "beamwright demo [--out DIR] [OPTIONS]",
        footer = {"", "Example:", "  beamwright demo --out demo-7 --beams 7 --phases"})
public final class DemoCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Option(names = "--out", paramLabel = "DIR", description = "Where to write (default: ${DEFAULT-VALUE}).")
    private Path out = Path.of("demo-out");

    @Option(
            names = "--protocol",
            paramLabel = "P",
            description = "A file or a built-in name (default: ${DEFAULT-VALUE}).")
    private String protocol = "head-and-neck";

    @Mixin
    private PlanOptions options;

    @Mixin
    private ClusterOptions cluster;

    @Override
    public void run() {
        PlanRunner.planOne(
                "Head-and-neck phantom",
                () -> LoadedCase.generated(DemoPhantom.headAndNeck()),
                options.request(ProtocolFile.read(protocol), Map.of(), spec),
                out,
                cluster,
                spec.commandLine());
    }
}

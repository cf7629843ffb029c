package org.beamwright.bench.search;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.beamwright.core.InputException;
import org.beamwright.core.dose.BeamModel;
import org.beamwright.core.geometry.Beam;
import org.beamwright.core.objective.PlanningCase;
import org.beamwright.core.protocol.Matching;
import org.beamwright.core.protocol.Protocol;
import org.beamwright.core.protocol.StructureMatcher;
import org.beamwright.core.selection.BeamSelector;
import org.beamwright.core.selection.Candidates;
import org.beamwright.core.selection.SearchOutcome;
import org.beamwright.core.selection.SearchSettings;
import org.beamwright.core.task.LocalWorkers;
import org.beamwright.core.task.Progress;
import org.beamwright.core.task.Workers;
import org.beamwright.formats.cases.CaseOptions;
import org.beamwright.formats.cases.CaseReader;
import org.beamwright.formats.protocol.ProtocolFile;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** What the studies share: cases, a protocol, workers and a table on standard output. */
abstract class Study implements Runnable {
    static final double BEAMLET_MM = 5;

    @Parameters(paramLabel = "CASE", arity = "1..*", description = "The cases.")
    private List<Path> cases = List.of();

    @Option(
            names = "--protocol",
            paramLabel = "P",
            description = "A file or a built-in name (default ${DEFAULT-VALUE}).")
    private String protocol = "../shared/benchmarks/fixed-penalties.yaml";

    @Spec
    private CommandSpec spec;

    /** Studies one case on workers whose cache is empty. */
    abstract void study(String name, PlanningCase planningCase, Workers workers);

    void summarise() {}

    @Override
    public final void run() {
        Protocol goals = ProtocolFile.read(protocol);
        for (Path path : cases) {
            Matching matching = StructureMatcher.match(
                    CaseReader.read(path, CaseOptions.defaults()).patient(), goals, Map.of());
            try (LocalWorkers workers = new LocalWorkers(Runtime.getRuntime().availableProcessors())) {
                study(
                        String.valueOf(path.getFileName()),
                        PlanningCase.centred(matching.patient(), matching.protocol(), BeamModel.builtIn()),
                        workers);
            }
        }
        summarise();
    }

    final void line(String format, Object... values) {
        spec.commandLine().getOut().println(String.format(Locale.ROOT, format, values));
        spec.commandLine().getOut().flush();
    }

    static String text(List<Beam> beams) {
        return beams.stream().map(Candidates::text).collect(Collectors.joining(","));
    }

    static SearchOutcome select(PlanningCase planningCase, SearchSettings settings, Workers workers) {
        return BeamSelector.select(planningCase, settings, BEAMLET_MM, workers, Progress.SILENT);
    }

    static SearchOutcome.Comparison comparison(SearchOutcome outcome) {
        return Optional.ofNullable(outcome.comparison())
                .orElseThrow(
                        () -> new InputException("nothing was searched; give a search and more --beams than --angles"));
    }
}
